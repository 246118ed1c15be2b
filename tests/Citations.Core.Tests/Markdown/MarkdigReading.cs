using System.Text.RegularExpressions;
using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Citations.Core.Tests.Markdown;

/// <summary>Which markers of a <see cref="RandomDocument"/> are prose to Markdig, by their names.</summary>
internal sealed partial class MarkdigReading
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePreciseSourceLocation().Build();

    private readonly string _text;
    private readonly bool _followsSloppyFence;

    public MarkdigReading(string text)
    {
        _text = text;
        var document = Markdig.Markdown.Parse(text, Pipeline);
        MayDepartFromSpec = document.Descendants<ListItemBlock>().Any(item => IsFurtherInThanSibling(item) || IsEmptyAtFirst(item));
        Excused = [.. StartLikeFence.Matches(text).SelectMany(start => NamesIn(start.Value))];
        foreach (var block in document.Descendants<LeafBlock>())
        {
            _followsSloppyFence |= IsSloppyFence(block);
            ReadInlines(block);
        }
    }

    public bool MayDepartFromSpec { get; }

    public HashSet<string> Prose { get; } = [];

    /// <summary>
    /// The prose that may be left alone: after a backtick that its paragraph never closes, in a line that reads as
    /// a fence until a later backtick in it, or after a badly indented fence.
    /// </summary>
    public HashSet<string> Excused { get; }

    [GeneratedRegex(@"m\d+\.")]
    private static partial Regex Name { get; }

    [GeneratedRegex(@"[\r\n][ \t>]*(~~~|```+[^`\r\n]*([\r\n]|$))")]
    private static partial Regex LaterLineLikeFence { get; }

    [GeneratedRegex(@"[\r\n][ \t>]*```+[^`\r\n]*")]
    private static partial Regex StartLikeFence { get; }

    [GeneratedRegex(@"(\r\n|\r(?!\n)|\n)[ \t>]*[\r\n]")]
    private static partial Regex BlankLine { get; }

    public static IEnumerable<string> NamesIn(string text) => Name.Matches(text).Select(match => match.Value);

    // Under a wide item, Markdig takes a bullet for a sibling even if it is indented as far as code.
    private static bool IsFurtherInThanSibling(ListItemBlock item) =>
        item.Column >= 4 && (Before(item) ?? (Before(item.Parent!) as ListBlock)?.LastChild)?.Column < item.Column;

    private static Block? Before(Block block) => block.Parent!.TakeWhile(sibling => sibling != block).LastOrDefault();

    // Markdig ends an item whose first line is empty at a blank line, even after it has had content.
    private bool IsEmptyAtFirst(ListItemBlock item) =>
        item is [var first, ..] && first.Line > item.Line && BlankLine.IsMatch(_text, first.Span.Start);

    private bool IsSloppyFence(LeafBlock block) => block switch
    {
        FencedCodeBlock { Parent: ListItemBlock, ClosingFencedCharCount: 0 } => string.IsNullOrWhiteSpace(block.Lines.ToString()),
        ParagraphBlock or HeadingBlock => LaterLineLikeFence.IsMatch(_text[block.Span.Start..(block.Span.End + 1)]),
        _ => false,
    };

    private void ReadInlines(LeafBlock block)
    {
        var (followsBacktick, isInElement) = (false, false);
        foreach (var inline in block.Inline?.Descendants() ?? [])
        {
            if (inline is HtmlInline html)
            {
                isInElement = !html.Tag.StartsWith("</", StringComparison.Ordinal);
            }
            else if (inline is LiteralInline literal)
            {
                var words = literal.Content.ToString();
                var backtick = words.IndexOf('`', literal.IsFirstCharacterEscaped ? 1 : 0);
                var excusedFrom = followsBacktick || _followsSloppyFence ? 0 : backtick < 0 ? words.Length : backtick;
                Prose.UnionWith(isInElement ? [] : NamesIn(words));
                Excused.UnionWith(NamesIn(words[excusedFrom..]));
                followsBacktick |= backtick >= 0;
            }
        }
    }
}
