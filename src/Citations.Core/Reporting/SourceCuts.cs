using System.Text;
using Citations.Core.Lookups;
using Citations.Core.Requests;
using Citations.Core.SourceLists;

namespace Citations.Core.Reporting;

/// <summary>Cuts the sources out of one text of a request.</summary>
internal static class SourceCuts
{
    /// <summary>The pieces before, between and after them. A text with no source is one piece.</summary>
    public static List<string> Around(JsonSlice json, RequestSources sources)
    {
        var text = json.String!;
        var lists = (sources.Prompt?.Lists ?? []).Where(list => list.Prompt.Json.Start == json.Start);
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
            pieces.Add(text[start..Math.Max(start, cut.Start)].Trim());
            start = Math.Clamp(cut.End, start, text.Length);
        }

        return pieces;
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

    /// <summary>Nothing marks the end of a list of lines. If the others all have one length in paragraphs, so has the last.</summary>
    private static int EndOf(SourceList list, string text)
    {
        if (!list.IsOfLines)
        {
            return list.End;
        }

        var lengths = list.Entries.SkipLast(1).Select(entry => Paragraphs(entry).Count).Distinct().ToList();
        var last = Paragraphs(list.Entries[^1]);
        return lengths is [> 0 and var usual] && usual < last.Count ? last[usual - 1].End : list.End;

        List<TextRange> Paragraphs(SourceEntry entry) => Lines.Paragraphs(text, entry.Extent);
    }
}
