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

    [GeneratedRegex(@"\n[#* ]{0,6}(?:\w{1,20} )?(?:answer|context|sources|antwort|respuesta|回答)\**(?:[:：]|\r?$)", ByLine)]
    private static partial Regex NextLabel { get; }

    /// <summary>A line that is only a tag, a rule, a fence, or a short heading such as <c>Sources:</c>.</summary>
    [GeneratedRegex(@"\A(?:</?[\w-]+>|\W+|```\w+|#+ .{1,40}|.{1,60}[:：]\**)\z")]
    private static partial Regex Frame { get; }

    /// <param name="texts">For each text of a message, its pieces around the sources.</param>
    public static string AskedIn(List<List<string>> texts)
    {
        var hasSources = texts.Exists(text => text.Count > 1);
        var pieces = texts.SelectMany(text => text).Where(piece => piece.Length > 0).ToList();
        if (pieces.Select(piece => Named(piece, hasSources)).LastOrDefault(named => named?.Length > 0) is { } asked)
        {
            return asked;
        }

        if (!hasSources)
        {
            return string.Join("\n\n", pieces);
        }

        var likeliest = pieces.Select(WithoutFrame)
            .Where(piece => piece.Length > 0)
            .GroupBy(piece => (IsQuestion: piece[^1] is '?' or '？', IsPlain: !AsksForCitations(piece)))
            .MaxBy(alike => alike.Key);
        return string.Join(Gap, likeliest?.Select(WithoutInstructions) ?? []);
    }

    /// <summary>What a tag or a label calls the question. A message that shows no sign of a template is the user's whole.</summary>
    private static string? Named(string piece, bool hasSources)
    {
        if (ClosingTag.Match(piece) is { Success: true } closing)
        {
            var tag = $"<{closing.Groups["name"].Value}>";
            var opening = piece.AsSpan(..closing.Index).LastIndexOf(tag, StringComparison.OrdinalIgnoreCase);
            if (opening >= 0 && IsTemplate(opening))
            {
                return piece[(opening + tag.Length)..closing.Index].Trim();
            }
        }

        if (Label.Matches(piece) is not [.., var label] || !IsTemplate(label.Index))
        {
            return null;
        }

        var start = label.Index + label.Length;
        var end = NextLabel.Match(piece, start) is { Success: true } next ? next.Index : piece.Length;
        return WithoutInstructions(WithoutFrame(piece[start..end]));

        bool IsTemplate(int before) =>
            hasSources || Vocabulary.Sources.IsIn(piece.AsSpan(..before)) || AsksForCitations(piece[..before]);
    }

    private static bool AsksForCitations(string text) => CiteCues.IndexIn(text) >= 0 && CiteCues.ShowsHow(text);

    private static string WithoutFrame(string piece)
    {
        bool IsFrame(string line) => line.Trim() is var content && (content.Length == 0 || Frame.IsMatch(content));
        var lines = piece.Split('\n');
        var start = Array.FindIndex(lines, line => !IsFrame(line));
        var end = Array.FindLastIndex(lines, line => !IsFrame(line)) + 1;
        return start < 0 ? "" : string.Join('\n', lines[start..end]).Trim();
    }

    /// <summary>Leaves out the paragraphs on how to cite, unless they are all that there is.</summary>
    private static string WithoutInstructions(string piece)
    {
        var own = Lines.Paragraphs(piece, new(0, piece.Length))
            .Select(paragraph => piece[paragraph.Start..paragraph.End])
            .Where(paragraph => paragraph[^1] is '?' or '？' || !AsksForCitations(paragraph))
            .ToList();
        return own.Count > 0 ? string.Join("\n\n", own) : piece;
    }
}
