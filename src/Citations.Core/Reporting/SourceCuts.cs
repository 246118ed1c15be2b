using System.Text;
using System.Text.RegularExpressions;
using Citations.Core.Lookups;
using Citations.Core.Requests;
using Citations.Core.SourceLists;

namespace Citations.Core.Reporting;

/// <summary>Cuts the sources out of one text of a request.</summary>
internal static partial class SourceCuts
{
    /// <summary>A line that is only a tag, a rule or a fence.</summary>
    [GeneratedRegex(@"\A(?:<[\w-]+>|[-=_*#\x22]{3,}|```\w*)?\z")]
    private static partial Regex Opening { get; }

    [GeneratedRegex(@"\A(?:</[\w-]+>|[-=_*#\x22]{3,}|```)?\z")]
    private static partial Regex Closing { get; }

    /// <summary>Too short for a request, such as "Compare these documents:".</summary>
    [GeneratedRegex(@"\A(?:#+ .{1,40}|\**.{1,20}[:：]\**)\z")]
    private static partial Regex Heading { get; }

    /// <summary>The pieces before, between and after them. A text with no source is one piece.</summary>
    public static List<string> Around(JsonSlice json, RequestSources sources)
    {
        var text = json.String!;
        var lists = (sources.Prompt?.Lists ?? []).Where(list => json.Holds(list.Prompt.Json));
        TextRange[] declared = SourceDeclarations.ExtentIn(text) is { } extent ? [extent] : [];
        List<TextRange> cuts = [.. lists.Select(list => ExtentOf(list, text)).Concat(declared).OrderBy(cut => cut.Start)];
        if (cuts.Count > 0 && QuestionField(text) is { } question)
        {
            return [question];
        }

        List<string> pieces = [];
        var start = 0;
        foreach (var cut in cuts.Append(new(text.Length, text.Length)))
        {
            var piece = text[start..Math.Max(start, cut.Start)];
            piece = pieces.Count > 0 ? AfterFrame(piece) : piece;
            pieces.Add((pieces.Count < cuts.Count ? BeforeFrame(piece) : piece).Trim());
            start = Math.Clamp(cut.End, start, text.Length);
        }

        return pieces;
    }

    private static string AfterFrame(string piece) =>
        string.Join('\n', piece.Split('\n').SkipWhile(line => Closing.IsMatch(line.Trim())));

    private static string BeforeFrame(string piece)
    {
        static bool IsFrame(string line) => Opening.IsMatch(line) || (Heading.IsMatch(line) && Vocabulary.Sources.IsIn(line));
        var lines = piece.Split('\n');
        return string.Join('\n', lines[..(Array.FindLastIndex(lines, line => !IsFrame(line.Trim())) + 1)]);
    }

    private static string? QuestionField(string text)
    {
        var json = text.AsSpan().TrimStart() is ['{', ..] ? new JsonIndex().Parse(Encoding.UTF8.GetBytes(text)) : default;
        return json["question"].Or(json["query"]).NonEmptyString;
    }

    /// <summary>A list inside a JSON string has no place of its own in the text, so all goes from that string on.</summary>
    private static TextRange ExtentOf(SourceList list, string text)
    {
        var inner = list.Prompt;
        while (inner.Outer is { Outer: not null } outer)
        {
            inner = outer;
        }

        return inner.Outer is null ? new(list.Start, EndOf(list, text)) : new(inner.Start, int.MaxValue);
    }

    /// <summary>
    /// Nothing marks the end of a list of lines. Unless the question came first, the last entry is taken to have as many
    /// paragraphs as all the others do, and an only entry to leave its last to the user.
    /// A last line that asks something is the user's too.
    /// </summary>
    private static int EndOf(SourceList list, string text)
    {
        if (!list.IsOfLines || PromptTemplate.EndsInQuestion(BeforeFrame(text[..list.Start])))
        {
            return list.End;
        }

        var last = Lines.Paragraphs(text, list.Entries[^1].Extent);
        var others = list.Entries.SkipLast(1).Select(entry => Lines.Paragraphs(text, entry.Extent).Count).Distinct().ToList();
        var own = others switch
        {
            [var usual] => usual,
            [] when text.AsSpan(list.End..).IsWhiteSpace() => last.Count - 1,
            _ => last.Count,
        };
        var lastLine = Lines.Before(text, text.Length);
        var endsInQuestion = lastLine.In(text) is [.., '?' or '？'] && lastLine.Start > list.SureUpTo;
        return own > 0 && own < last.Count ? last[own - 1].End
            : endsInQuestion ? Math.Min(lastLine.Start, list.End)
            : list.End;
    }
}
