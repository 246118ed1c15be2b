namespace Citations.Core.Markdown;

/// <summary>What a line is to the blocks around it.</summary>
internal enum LineKind
{
    /// <summary>Too little of it has come.</summary>
    Unknown,

    /// <summary>A blank line, a thematic break or a heading's underline.</summary>
    Break,
    Heading,
    ParagraphStart,
    ParagraphRest,
    IndentedCode,
    FenceStart,
    FenceBody,
    FenceEnd,
    Html,
}
