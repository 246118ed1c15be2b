using Citations.Core.Lexical;
using Citations.Core.Wording;

namespace Citations.Fitting;

/// <summary>Makes the lexical check's model from labelled pairs.</summary>
internal static class Fit
{
    private const int WordsInChunk = 140;
    private const int FewestChunks = 4;
    private const int Steps = 5000;
    private const double StepSize = 2;

    public static SupportModel On(List<Pair> pairs)
    {
        var unweighted = new SupportModel(new double[SupportModel.Features], RarityOf(pairs));
        return unweighted with { Weights = WeightsOf(pairs, unweighted) };
    }

    /// <summary>Inverse document frequency over chunks of one length, so that long pages do not make every word common.</summary>
    private static Rarity RarityOf(List<Pair> pairs)
    {
        var chunks = pairs.Select(pair => pair.Passage).Distinct().SelectMany(passage => StemsOf(passage).Chunk(WordsInChunk)).ToList();
        double Idf(int count) => Math.Log((chunks.Count + 1.0) / (count + 1));
        return new(chunks.SelectMany(chunk => chunk.Distinct())
            .CountBy(stem => stem)
            .Where(stem => stem.Value >= FewestChunks)
            .ToDictionary(stem => stem.Key, stem => Math.Max(1, (int)Math.Round(Rarity.Rarest * Idf(stem.Value) / Idf(FewestChunks)))));
    }

    private static List<uint> StemsOf(string passage)
    {
        List<uint> stems = [];
        for (var tokens = new Tokens(passage); tokens.MoveNext();)
        {
            if (tokens.Kind == TokenKind.Word)
            {
                stems.Add(Stems.Of(tokens.Text, isEnglish: true));
            }
        }

        return stems;
    }

    /// <summary>Logistic regression by gradient descent. Each set, and each label in it, counts the same.</summary>
    private static double[] WeightsOf(List<Pair> pairs, SupportModel unweighted)
    {
        var sizes = pairs.CountBy(pair => (pair.Set, pair.IsSupported)).ToDictionary();
        var rows = pairs.ConvertAll(pair => (
            Features: FeaturesOf(pair, unweighted),
            Label: pair.IsSupported ? 1 : 0,
            Share: 1.0 / sizes.Count / sizes[(pair.Set, pair.IsSupported)]));
        var model = unweighted;
        for (var step = 0; step < Steps; step++)
        {
            double[] weights = [.. model.Weights];
            foreach (var (features, label, share) in rows)
            {
                var error = label - model.Score(features);
                for (var index = 0; index < weights.Length; index++)
                {
                    weights[index] += StepSize * share * error * features[index];
                }
            }

            model = model with { Weights = weights };
        }

        return Array.ConvertAll(model.Weights, weight => Math.Round(weight, 3));
    }

    private static double[] FeaturesOf(Pair pair, SupportModel model)
    {
        var features = new double[SupportModel.Features];
        new Comparison(new(pair.Claim, model), new(pair.Passage.AsMemory())).WriteFeatures(features);
        return features;
    }
}
