using System.Text.RegularExpressions;
using Citations.Core.Lookups;
using Citations.Core.Requests;
using Citations.Core.SourceLists;

namespace Citations.Core.Reporting;

/// <summary>Finds what the user asked. Many applications wrap that in their passages and instructions, which are not wanted.</summary>
internal static partial class Question
{
    private const int LongestEnd = 4_000;

    [GeneratedRegex(
        """
        <(?<tag>(?:user[_-]?)?(?:question|query))>(?<asked>[^<]{1,8000})</\k<tag>>
        | ^[\#*\ ]{0,6}(?:user'?s?\ )?(?:question|query|frage|pregunta|问题|質問)\**(?:[:：]\**|\r?$)\s{0,8}
          (?<asked>\S.*(?:\n(?![\#*\ ]{0,6}(?:\w+\ )?(?:answer|context|sources)\b)\S.*)*)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant)]
    private static partial Regex Labelled { get; }

    /// <summary>The last message of the user's that has words of its own. A tool's result is not one.</summary>
    public static string? In(JsonSlice request, RequestSources sources)
    {
        var turns = request["messages"].Or(request["input"]).Or(request["contents"]).Or(request["prompt"]);
        return (turns.IsArray ? turns.Items.ToList() : [turns])
            .Where(turn => turn["role"].Is("user") || !(turn["role"].HasValue || turn["type"].HasValue))
            .Reverse()
            .Select(turn => TextsOf(turn).Select(text => WithoutSources(text, sources)))
            .Select(texts => string.Join("\n\n", texts.Where(words => words.Length > 0)))
            .Select(asked => Surrogates.Mend(Shorten(asked)))
            .FirstOrDefault(asked => asked.Length > 0);
    }

    private static IEnumerable<JsonSlice> TextsOf(JsonSlice turn)
    {
        var content = turn["content"].Or(turn["parts"]).Or(turn);
        var parts = content.IsArray ? content.Items.ToList() : [content];
        return parts.Select(part => part["text"].Or(part)).Where(text => text.IsString);
    }

    private static string WithoutSources(JsonSlice json, RequestSources sources)
    {
        var text = json.String!;
        var lists = (sources.Prompt?.Lists ?? []).Where(list => list.Prompt.Json.Start == json.Start).Select(ExtentOf);
        TextRange[] declared = SourceDeclarations.ExtentIn(text) is { } extent ? [extent] : [];
        List<TextRange> cuts = [.. lists.Concat(declared).OrderBy(cut => cut.Start)];
        if (cuts.Count == 0)
        {
            return text.Trim();
        }

        List<string> rest = [];
        var start = 0;
        foreach (var cut in cuts.Append(new(text.Length, text.Length)))
        {
            rest.Add(text[start..Math.Max(start, cut.Start)].Trim());
            start = Math.Clamp(cut.End, start, text.Length);
        }

        var own = string.Join("\n\n…\n\n", rest.Where(words => words.Length > 0));
        return Labelled.Matches(own) is [.., var last] ? last.Groups["asked"].Value.Trim() : own;
    }

    /// <summary>A list in a string inside the text's JSON has no place of its own there, so all that follows its string's start goes.</summary>
    private static TextRange ExtentOf(SourceList list)
    {
        var inner = list.Prompt;
        while (inner.Outer is { Outer: not null } outer)
        {
            inner = outer;
        }

        return inner.Outer is null ? new(list.Start, list.End) : new(inner.Start, int.MaxValue);
    }

    private static string Shorten(string text) =>
        text.Length <= 2 * LongestEnd ? text : $"{text[..LongestEnd]}\n\n…\n\n{text[^LongestEnd..]}";
}
