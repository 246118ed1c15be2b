using System.Buffers;
using System.Text.RegularExpressions;

namespace Citations.Core.Lexical;

/// <summary>What an answer says at one place, made ready to be compared with passages.</summary>
internal sealed partial class Claim
{
    private const int FewestTerms = 2;
    private const int FewestTokens = 4;

    private static readonly SearchValues<char> StartsOfMarkup = SearchValues.Create("[]【<:*\n\ue200");
    private static readonly WordSet Pronouns = new("it he she they his her their");
    private static readonly WordSet Connectives = new("this that these those such both which and but so thus therefore hence also");

    private readonly IReadOnlyList<string> _earlier;
    private readonly bool _leans;
    private bool? _isAttribution;
    private bool? _isAbsence;

    /// <param name="text">The claim as it was written.</param>
    /// <param name="model">What weighs its words.</param>
    /// <param name="earlier">The sentences before it that have no citation of their own, the nearest first.</param>
    public Claim(string text, SupportModel model, IReadOnlyList<string>? earlier = null)
    {
        (Model, Terms, _earlier) = (model, new(WithoutMarkup(text), model.Rarity), earlier ?? []);
        var first = Words.First(Terms.Text);
        StartsWithPronoun = Pronouns.Has(first);
        _leans = StartsWithPronoun || Connectives.Has(first) || Terms.All.Count <= FewestTokens;
    }

    public SupportModel Model { get; }

    public ClaimTerms Terms { get; }

    public bool StartsWithPronoun { get; }

    /// <summary>The sentence before, if the claim does not stand without it.</summary>
    public Claim? Lead => _leans ? field ??= Earlier.FirstOrDefault() : null;

    public IEnumerable<Claim> Earlier => _earlier.Select(sentence => new Claim(sentence, Model));

    /// <summary>With the sentence that it leans on.</summary>
    public string FullText => Lead is null ? Terms.Text : $"{Lead.Terms.Text} {Terms.Text}";

    /// <summary>Whether a line ends between it and its marker, as in a list of references.</summary>
    public bool IsOnEarlierLine { get; init; }

    /// <summary>Whether its marker follows another and an "and".</summary>
    public bool IsAcrossConjunction { get; init; }

    /// <summary>Why the source may be cited for the words that follow: "It is free [1] and [2] says when".</summary>
    public string? Ambiguity => IsAcrossConjunction ? "The citation may start the next clause." : null;

    /// <summary>Why these words may not be what the source is cited for.</summary>
    public string? Misplacement => IsOnEarlierLine ? "The citation starts a line, so these words may not be its claim."
        : (_isAttribution ??= Attribution.IsMatch(Terms.Text)) ? "The words before the citation only introduce it."
        : (_isAbsence ??= Absence.IsMatch(Terms.Text)) ? "The claim is about what the sources do not say."
        : null;

    /// <summary>Why these words cannot count against a source, whatever it says.</summary>
    public string? Doubt => !Terms.IsWhole ? "The claim is too long to judge by its words."
        : Terms.All.Count < FewestTerms || Terms.Length < FewestTokens ? "The claim is too short to judge."
        : Misplacement;

    /// <summary>Markers, link targets, URLs, tags, emphasis, and the numbers of list items.</summary>
    [GeneratedRegex(
        """
        \[{1,2}\^?\d{1,4}(?:[,\u2013 -]{1,3}\d{1,4}){0,20}\]{1,2}(?:\([^()\s]{1,2000}\))?
        | \(\[[\w.-]{1,100}\]\([^()\s]{1,2000}\)\)
        | (?<=\])\([^()\s]{1,2000}\)
        | https?://\S+
        | 【[^【】]{1,200}】
        | \ue200[^\ue200\ue201]{0,400}\ue201
        | </?[a-z][^<>]{0,200}>
        | (?<!\d)\*{1,3} | \*{1,3}(?!\d)
        | ^[ ]{0,8}\d{1,2}[.)][ ]
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline)]
    private static partial Regex Markup { get; }

    /// <summary>Words after which a marker is a noun, or the source that the rest of the sentence reports.</summary>
    [GeneratedRegex(
        """
        \A\W{0,4}(?:according\ to|based\ on|as\ (?:\w+\ ){1,2}(?:in|by)|as\ per|per|see|for\ (?:more|further|details))\b[^,:]{0,80}\z
        | \A\W{0,4}as\ [^,]{0,80}\ (?:say|state|explain|note|show|mention|describe)s?\z
        | \A\W{0,4}(?:selon|d['’]après|según|de\ acuerdo|segundo|de\ acordo|secondo|согласно)\b[^,:]{0,80}\z
        | \A\W{0,4}(?:laut|gemäß|volgens)(?:\ [^\ ,:]{1,40}){0,5}\z  # These languages go on with no comma.
        | \A\W{0,4}(?:根据|根據|依据|依據|参见|详见|詳見)[^,，:：]{0,30}\z
        | \ (?:in|see|to|by|from|at|per|source|document|and|but|while|whereas|although)\z
        | \b(?:see|found|more|details|information|available|click)\ here\z
        | (?:\A|,\ )(?:(?:and|but|while)\ )?the\ (?:\w+\ ){0,3}(?:page|policy|guide|manual|article|report|study|faq|terms)\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Attribution { get; }

    [GeneratedRegex(
        @"(?:not|n['’]t) (?:explicitly )?(?:say|mention|specif|state\b|stated)|\bno (?:information|mention)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Absence { get; }

    private static string WithoutMarkup(string text) =>
        (text.AsSpan().ContainsAny(StartsOfMarkup) || text is [>= '0' and <= '9', ..] ? Markup.Replace(text, "") : text).Trim();
}
