using System.Collections.Frozen;

namespace Citations.Core.Wording;

/// <summary>How seldom English words are, by their stems. A rare word that a passage shares with a claim says more than a common one.</summary>
/// <param name="levels">From 1, for the commonest, up to <see cref="Rarest"/>, which is also every stem that is left out.</param>
internal sealed class Rarity(IReadOnlyDictionary<uint, int> levels)
{
    public const int Rarest = 16;

    private readonly FrozenDictionary<uint, int> _levels = levels.ToFrozenDictionary();

    public IReadOnlyDictionary<uint, int> Levels => _levels;

    public bool Knows(uint stem) => _levels.ContainsKey(stem);

    public int Of(uint stem) => _levels.TryGetValue(stem, out var level) ? level : Rarest;
}
