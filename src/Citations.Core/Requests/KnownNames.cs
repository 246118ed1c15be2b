using System.Collections.Frozen;

namespace Citations.Core.Requests;

/// <summary>
/// Names of fields or types that are known to bring no source which the gateway cannot see.
/// They match in any letter case, and with or without underscores.
/// </summary>
/// <param name="names">With white space between them.</param>
internal sealed class KnownNames(string names)
{
    private const int LongestName = 64;

    private readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> _names = names
        .Replace("_", "", StringComparison.Ordinal)
        .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        .ToFrozenSet(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public bool Has(JsonSlice name)
    {
        if (name.Content.Length > LongestName)
        {
            return false;
        }

        Span<char> letters = stackalloc char[LongestName];
        var length = 0;
        foreach (var letter in name.Content)
        {
            if (letter != '_')
            {
                letters[length++] = (char)letter;
            }
        }

        return _names.Contains(letters[..length]);
    }
}
