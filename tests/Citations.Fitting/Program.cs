using Citations.Fitting;

if (args is not [var folder, .. { Length: <= 1 } output] || !Directory.Exists(folder))
{
    Console.Error.WriteLine("Give a folder of labelled .jsonl files, and to keep the model, the file to write it to.");
    return 2;
}

var pairs = Directory.GetFiles(folder, "*.jsonl").Order().SelectMany(Pair.Read).ToList();
Console.WriteLine($"Five folds of contiguous pairs:\n{Validation.Run(pairs, pair => pair.Fold)}");
Console.WriteLine($"Each set left out:\n{Validation.Run(pairs, pair => pair.Set)}");

var model = Fit.On(pairs);
Console.WriteLine($"Fitted on {pairs.Count} pairs: weights {string.Join(' ', model.Weights)}, and {model.Rarity.Levels.Count} stems.");
if (output is [var file])
{
    model.Write(File.Create(file));
}

return 0;
