namespace Citations.Core.Markdown;

/// <summary>The HTML whose content is code.</summary>
internal static class HtmlCode
{
    private static readonly string[] BlockNames = ["pre", "script", "style", "textarea"];

    /// <summary>Whether a line starts HTML that runs to its end tag, over blank lines too.</summary>
    public static bool StartsBlock(in LineCursor line) =>
        line.Content is ['<', .. var tag] && (tag.StartsWith("!--") || IsBlockName(Name(tag, line.IsWhole)));

    public static bool EndsBlock(ReadOnlySpan<char> before) =>
        before.EndsWith("-->") || (LastTag(before) is ['/', .. var name, '>'] && IsBlockName(name));

    /// <summary>Whether the text stops at the end of a tag that opens code in a paragraph.</summary>
    public static bool Opens(ReadOnlySpan<char> before) =>
        LastTag(before) is var tag && IsCodeName(Name(tag)) && !tag.EndsWith("/>")
        && !MarkdownContext.IsEscaped(before, before.Length - tag.Length - 1);

    public static bool Closes(ReadOnlySpan<char> before) => LastTag(before) is ['/', .. var tag] && IsCodeName(Name(tag));

    /// <summary>What follows the <c>&lt;</c> of the tag that the text's last character ends.</summary>
    private static ReadOnlySpan<char> LastTag(ReadOnlySpan<char> before) =>
        before[..^1].LastIndexOfAny('<', '>') is >= 0 and var start && before[start] == '<' ? before[(start + 1)..] : [];

    private static ReadOnlySpan<char> Name(ReadOnlySpan<char> tag, bool endsLine = false) =>
        tag.IndexOfAny(' ', '\t', '>') is >= 0 and var end ? tag[..end] : endsLine ? tag : [];

    private static bool IsCodeName(ReadOnlySpan<char> name) =>
        name.Equals("code", StringComparison.OrdinalIgnoreCase) || IsBlockName(name);

    private static bool IsBlockName(ReadOnlySpan<char> name)
    {
        foreach (var known in BlockNames)
        {
            if (name.Equals(known, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
