using System.Text.RegularExpressions;
using Citations.Core.SourceLists;

namespace Citations.Core.Reporting;

/// <summary>Tells a user's words from the instructions and headings that an application has put around them.</summary>
internal static partial class PromptTemplate
{
    /// <summary>Stands for what is left out.</summary>
    public const string Gap = "\n\n…\n\n";

    private const RegexOptions ByLine = RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant;

    [GeneratedRegex("</(?<name>(?:user[_-]?)?(?:question|query))>", ByLine | RegexOptions.RightToLeft)]
    private static partial Regex ClosingTag { get; }

    [GeneratedRegex(@"^[#* ]{0,6}(?:user'?s? )?(?:question|query|frage|pregunta|问题|質問)\**(?:[:：]\**|\r?$)", ByLine)]
    private static partial Regex Label { get; }

    [GeneratedRegex(@"^[#* ]{0,6}(?:\w{1,20} )?(?:(?<answer>answer|antwort|respuesta|回答)|context|sources)\**(?:[:：]\**|\r?$)", ByLine)]
    private static partial Regex NextLabel { get; }

    /// <summary>A heading or a bullet, as a page of rules has.</summary>
    [GeneratedRegex("^(?:#+|[-*]) ", ByLine)]
    private static partial Regex Outline { get; }

    /// <summary>Where nothing names the question, all is kept that is not plainly the application's.</summary>
    /// <param name="texts">For each text of a message, its pieces around the sources.</param>
    public static Asked AskedIn(List<List<string>> texts)
    {
        var hasSources = texts.Exists(text => text.Count > 1);
        var pieces = texts.SelectMany(text => text).Where(piece => piece.Length > 0).ToList();
        if (pieces.Select(piece => Named(piece, hasSources)).LastOrDefault(named => named?.Length > 0) is { } asked)
        {
            return new(asked, AskedKind.Own);
        }

        if (!hasSources)
        {
            var whole = string.Join("\n\n", pieces);
            return new(whole, IsOnCiting(whole) ? AskedKind.Aside : AskedKind.Own);
        }

        var own = pieces.Select((piece, index) => index < pieces.Count - 1 && IsPageOfRules(piece) ? "" : OwnWords(piece));
        var words = string.Join(Gap, own.Where(piece => piece.Length > 0));
        return words.Length == 0 ? new(string.Join(Gap, pieces), AskedKind.Aside)
            : new(words, !Asks(words) && Vocabulary.Sources.IsIn(words) ? AskedKind.Aside : AskedKind.BesideSources);
    }

    /// <summary>Whether a text ends in a question, but for any instructions on citing.</summary>
    public static bool EndsInQuestion(string text) => OwnWords(text) is [.., '?' or '？'];

    private static bool Asks(string text) => text.AsSpan().ContainsAny('?', '？');

    private static bool IsOnCiting(string text) => !Asks(text) && AsksForCitations(text);

    private static bool AsksForCitations(ReadOnlySpan<char> text) => CiteCues.IndexIn(text) >= 0 && CiteCues.ShowsHow(text);

    private static bool IsPageOfRules(string piece) => !EndsInQuestion(piece) && AsksForCitations(piece) && Outline.IsMatch(piece);

    /// <summary>What a tag or a label calls the question. A message that shows no sign of a template is the user's, whole.</summary>
    private static string? Named(string piece, bool hasSources)
    {
        var label = Label.Matches(piece).LastOrDefault();
        if (ClosingTag.Match(piece) is { Success: true } closing && !(label?.Index > closing.Index))
        {
            var tag = $"<{closing.Groups["name"].Value}>";
            var opening = piece.AsSpan(..closing.Index).LastIndexOf(tag, StringComparison.OrdinalIgnoreCase);
            if (opening >= 0 && IsTemplate(opening))
            {
                return piece[(opening + tag.Length)..closing.Index].Trim();
            }
        }

        if (label is null)
        {
            return null;
        }

        var start = label.Index + label.Length;
        var next = NextLabel.Match(piece, start);
        var hasAnswer = next.Groups["answer"].Success;
        var isExample = hasAnswer && !Words.First(Lines.From(piece, next.Index + next.Length).In(piece)).IsEmpty;
        var awaitsAnswer = hasAnswer && next.Index + next.Length == piece.Length;
        if (isExample || !(awaitsAnswer || IsTemplate(label.Index)))
        {
            return null;
        }

        var question = piece[start..(next.Success ? next.Index : piece.Length)].Trim();
        return OwnWords(question) is { Length: > 0 } words ? words : question;

        bool IsTemplate(int before) => hasSources || AsksForCitations(piece.AsSpan(..before));
    }

    /// <summary>Without the lines on how to cite, or a bare "Answer:".</summary>
    private static string OwnWords(string piece)
    {
        static bool IsApplications(string line) => IsOnCiting(line) || (line.Length > 0 && NextLabel.Match(line).Value == line);
        return string.Join('\n', piece.Split('\n').Where(line => !IsApplications(line.Trim()))).Trim();
    }
}
