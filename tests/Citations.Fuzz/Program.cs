using Citations.Fuzz;
using Citations.Testing;
using SharpFuzz;

switch (args)
{
    case ["seeds", var folder]:
        Directory.CreateDirectory(folder);
        Seeds.All.Index().ToList().ForEach(seed => File.WriteAllBytes(Path.Combine(folder, $"{seed.Index}"), seed.Item));
        break;
    case ["check", .. var files]:
        Array.ForEach(files, file => FuzzCase.Check(File.ReadAllBytes(file)));
        break;
    default:
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            FuzzCase.Check(input.ToArray());
        });
        break;
}
