using System.Runtime.InteropServices;
using Citations.Core.Wording;

namespace Citations.Core.Lexical;

/// <summary>One thing that a claim says: a word, a name, a number, or a piece of a word in a script without spaces.</summary>
/// <param name="Range">Where it is in the claim.</param>
/// <param name="Weight">How much it says.</param>
internal readonly record struct Term(TextRange Range, int Weight);

/// <summary>What a passage has to have to bear a claim out, in a form that one pass over the passage can look up.</summary>
internal sealed class ClaimTerms
{
    private const int NumberWeight = 13;
    private const int GlyphWeight = Rarity.Rarest / 2;
    private const ulong WordBit = 1UL << 63;
    private const string NamesOfSources = "source document doc passage context excerpt snippet reference page section chunk";

    private static readonly WordSet Numbered = new(NamesOfSources);

    private static readonly WordSet AboutSources = new($"""
        {NamesOfSources} according see stated states mentioned mentions described noted cited provided given based above below
        """);

    private readonly List<Term> _terms = [];
    private readonly List<(int Term, Quantity Quantity)> _quantities = [];
    private readonly Dictionary<ulong, TermSet> _byKey = [];
    private readonly Rarity _rarity;
    private GlyphRuns _run;
    private int _weight;

    public ClaimTerms(string text, Rarity rarity)
    {
        (Text, _rarity) = (text, rarity);
        Language = LanguageVotes.Count(text, rarity);
        var startsSentence = true;
        for (var tokens = new Tokens(text); tokens.MoveNext() && IsWhole; Length++)
        {
            Read(ref tokens, startsSentence);
            startsSentence = tokens.Kind == TokenKind.EndOfSentence;
        }
    }

    public string Text { get; }

    public Language? Language { get; }

    public bool IsEnglish => Language == Language.English;

    /// <summary>In tokens, small words included.</summary>
    public int Length { get; }

    /// <summary>False if the claim has more terms than can be followed.</summary>
    public bool IsWhole => _terms.Count < TermSet.Capacity;

    /// <summary>The words and glyphs of a passage that may give one of the terms.</summary>
    public WordStarts Starts { get; } = new();

    /// <summary>Whether it has a number such as "over 50".</summary>
    public bool HasBound { get; private set; }

    public TermSet All { get; private set; }

    public TermSet Names { get; private set; }

    public TermSet Numbers { get; private set; }

    /// <summary>The numbers that have a unit.</summary>
    public TermSet Measures { get; private set; }

    public TermSet Glyphs { get; private set; }

    public ReadOnlySpan<(int Term, Quantity Quantity)> Quantities => CollectionsMarshal.AsSpan(_quantities);

    public Term this[int term] => _terms[term];

    /// <summary>The share of the claim's weight that some of its terms have.</summary>
    public double ShareOf(TermSet terms) => All.IsEmpty ? 0 : (double)WeightOf(terms) / _weight;

    public int WeightOf(TermSet terms)
    {
        var weight = 0;
        foreach (var term in terms)
        {
            weight += _terms[term].Weight;
        }

        return weight;
    }

    public TermSet Find(ReadOnlySpan<char> word) =>
        Starts.MayHave(word) ? TermsAt(WordBit | Stems.Of(word, IsEnglish)) : default;

    public TermSet Find(GlyphRuns run, char glyph) =>
        Starts.MayHave([glyph]) ? TermsAt(run.Key) | TermsAt(glyph) : default;

    public TermSet Find(in Quantity given)
    {
        TermSet found = default;
        foreach (ref readonly var own in Quantities)
        {
            found |= own.Quantity.IsGivenBy(given) ? TermSet.Of(own.Term) : default;
        }

        return found;
    }

    private TermSet TermsAt(ulong key) => _byKey.TryGetValue(key, out var terms) ? terms : default;

    private void Read(ref Tokens tokens, bool startsSentence)
    {
        if (Wording.Quantities.Take(ref tokens) is { } quantity)
        {
            AddQuantity(quantity, tokens, startsSentence);
        }
        else if (tokens.Kind == TokenKind.Glyph)
        {
            AddGlyph(tokens);
        }
        else if (tokens.Kind == TokenKind.Word)
        {
            AddWord(tokens, startsSentence);
        }
    }

    private void AddQuantity(Quantity quantity, Tokens tokens, bool startsSentence)
    {
        // Neither "Second," nor the 2 of "Source 2" is a fact.
        var countsOff = startsSentence && tokens.Kind == TokenKind.Word && tokens.Rest[tokens.Text.Length..].StartsWith(',');
        if (!countsOff && !Numbered.Has(Words.Ending(tokens.Before.TrimEnd(" #"))))
        {
            // In English a comma is never a decimal point.
            quantity = IsEnglish && quantity.OrElse == quantity.Value / 1000 ? quantity with { OrElse = null } : quantity;
            quantity = quantity.Hedged(tokens.Before);
            HasBound |= quantity.IsBound;
            _quantities.Add((_terms.Count, quantity));
            var term = Add(quantity.RangeAt(tokens), NumberWeight);
            Numbers |= term;
            Measures |= quantity.Unit is { Measure: not Measure.Month } ? term : default;
            NumberWords.AddTo(Starts, quantity);
        }
    }

    private void AddWord(Tokens tokens, bool startsSentence)
    {
        var word = tokens.Text;
        var isAcronym = word.Length > 1 && char.IsUpper(word[1]);
        var isSmall = word.Length == 1 || (!isAcronym && (Language ?? Language.English).IsSmall(word)) || AboutSources.Has(word);
        var stem = Stems.Of(word, IsEnglish);
        if (isSmall || _byKey.ContainsKey(WordBit | stem))
        {
            return;
        }

        var term = _byKey[WordBit | stem] = Add(tokens.Range, IsEnglish ? _rarity.Of(stem) : Rarity.Rarest);
        var isName = isAcronym || (char.IsUpper(word[0]) && !startsSentence && Language != Language.German);
        Names |= isName ? term : default;
        Starts.Add(word);
    }

    /// <summary>A glyph counts as found if the passage has any short run that it is a part of.</summary>
    private void AddGlyph(Tokens tokens)
    {
        var glyph = tokens.Text[0];
        if (!_run.TryAdd(glyph, tokens.Start))
        {
            return;
        }

        Starts.Add(tokens.Text);
        var width = GlyphRuns.WidthAt(glyph);
        if (_run.Length > 1 && _terms[^1].Range.Length < width / 2)
        {
            _terms[^1] = _terms[^1] with { Range = _terms[^1].Range with { End = tokens.End } };
        }
        else
        {
            Glyphs |= Add(tokens.Range, GlyphWeight);
        }

        var endsRun = tokens.Rest is not [_, var next, ..] || Letters.KindOf(next) != CharKind.Glyph || Language.IsSmall(next);
        for (var term = _terms.Count - 1; (endsRun || _run.Length == width) && IsInRun(term, tokens.End); term--)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_byKey, _run.Key, out _) |= TermSet.Of(term);
        }
    }

    private bool IsInRun(int term, int end) => term >= 0 && _terms[term].Range.End > end - _run.Length;

    private TermSet Add(TextRange range, int weight)
    {
        var term = TermSet.Of(_terms.Count);
        _terms.Add(new(range, weight));
        All |= term;
        _weight += weight;
        return term;
    }
}
