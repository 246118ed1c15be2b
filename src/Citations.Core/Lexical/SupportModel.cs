using Citations.Core.Wording;

namespace Citations.Core.Lexical;

/// <summary>All that is fitted on labelled pairs: the weights of a logistic regression, and how rare words are.</summary>
/// <param name="Weights">One for each of <see cref="Comparison.WriteFeatures"/>.</param>
/// <param name="Rarity">What each word of a claim weighs.</param>
internal sealed record SupportModel(double[] Weights, Rarity Rarity)
{
    public const int Features = 5;

    private const string Resource = "support-model.bin";

    public static SupportModel Shipped =>
        field ??= Read(typeof(SupportModel).Assembly.GetManifestResourceStream(Resource)!);

    public double Score(ReadOnlySpan<double> features)
    {
        var sum = 0.0;
        for (var index = 0; index < Features; index++)
        {
            sum += Weights[index] * features[index];
        }

        return 1 / (1 + Math.Exp(-sum));
    }

    /// <summary>The weights, and then each stem's hash and level. No word can be read from it.</summary>
    public void Write(Stream file)
    {
        using var writer = new BinaryWriter(file);
        Array.ForEach(Weights, writer.Write);
        foreach (var (stem, level) in Rarity.Levels.OrderBy(pair => pair.Key))
        {
            writer.Write(stem);
            writer.Write((byte)level);
        }
    }

    private static SupportModel Read(Stream file)
    {
        using var reader = new BinaryReader(file);
        double[] weights = [.. Enumerable.Range(0, Features).Select(_ => reader.ReadDouble())];
        Dictionary<uint, int> levels = [];
        while (file.Position < file.Length)
        {
            levels.Add(reader.ReadUInt32(), reader.ReadByte());
        }

        return new(weights, new(levels));
    }
}
