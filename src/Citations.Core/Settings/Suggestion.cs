namespace Citations.Core.Settings;

/// <summary>Tells someone who mistyped a word what they could have meant.</summary>
internal static class Suggestion
{
    public static string For(string typed, IEnumerable<string> known)
    {
        var words = known.Distinct().ToList();
        var nearest = words.MinBy(word => Distance(typed, word));
        if (nearest is null)
        {
            return "";
        }

        return Distance(typed, nearest) <= Math.Max(2, nearest.Length / 3)
            ? $"Did you mean \"{nearest}\"?"
            : $"Use one of: {string.Join(", ", words)}.";
    }

    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var replace = diagonal + (char.ToLowerInvariant(a[i - 1]) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[b.Length];
    }
}
