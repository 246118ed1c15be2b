namespace Citations.Core.Answers;

/// <summary>A provider's span as string indexes, and the unit that it turned out to count.</summary>
internal readonly record struct LocatedSpan(TextRange Range, OffsetUnit Unit);

/// <summary>Finds a provider's span in the text. No provider says whether its characters are code points or UTF-16, so the better fit wins.</summary>
internal static class SpanLocator
{
    /// <summary>Null if the span does not fit the text.</summary>
    public static LocatedSpan? Locate(TextBuffer text, NativeSpan span, Func<TextRange, bool> isMarker)
    {
        var first = Read(text, span, span.Unit);
        var second = span.Unit == OffsetUnit.CodePoints ? Read(text, span, OffsetUnit.Utf16) : null;
        int FitOf(LocatedSpan located) => Fit(text.Span, located.Range, span, isMarker);
        var best = second is { } other && (first is not { } one || FitOf(other) > FitOf(one)) ? second : first;
        if (span.Text is not { Length: > 0 } words || (best is { } found && found.Range.In(text.Span).SequenceEqual(words)))
        {
            return best;
        }

        var near = best?.Range.Start ?? Math.Clamp(span.Start, 0, text.Length);
        return Search(text.Span, words, near) is { } start ? new(new(start, start + words.Length), span.Unit) : null;
    }

    /// <summary>Whether the text is one Markdown link, in parentheses or not.</summary>
    public static bool IsLink(ReadOnlySpan<char> text) => text is ['[', .., ')'] or ['(', '[', .., ')', ')'] && text.Contains("](", StringComparison.Ordinal);

    /// <summary>Whether a range is one Markdown image, with or without its "!", or the target of one.</summary>
    public static bool IsImage(ReadOnlySpan<char> text, TextRange range)
    {
        var bracket = LabelOfTarget(text, range) is { } label ? label.Start - 1
            : range.In(text) is ['!', .. var link] && IsLink(link) ? range.Start + 1
            : IsLink(range.In(text)) ? range.Start
            : 0;

        // After a word, "!" is an exclamation before a citation.
        return text[..bracket] is ['!'] or [.., ' ' or '\n' or '[' or '(', '!'] || (bracket == range.Start + 1 && text[range.Start] == '!');
    }

    /// <summary>The label of the Markdown link whose target a range is. Null if it is something else.</summary>
    public static TextRange? LabelOfTarget(ReadOnlySpan<char> text, TextRange range)
    {
        const int LongestLabel = 512;
        var from = Math.Max(0, range.Start - LongestLabel);
        return text[from..range.Start] is [.. var before, ']', '('] && before.LastIndexOf('[') is >= 0 and var open
            ? new(from + open + 1, range.Start - 2)
            : null;
    }

    private static LocatedSpan? Read(TextBuffer text, NativeSpan span, OffsetUnit unit) =>
        text.IndexOf(span.Start, unit) is { } start && text.IndexOf(span.End, unit) is { } end && start <= end ? new(new(start, end), unit) : null;

    private static int Fit(ReadOnlySpan<char> text, TextRange range, NativeSpan span, Func<TextRange, bool> isMarker)
    {
        if (span.Text is not null && range.In(text).SequenceEqual(span.Text))
        {
            return 8;
        }

        var isLinkTarget = text[..range.Start].EndsWith("](") && text[range.End..].StartsWith(')');
        var isMarkup = isMarker(range) || IsLink(range.In(text).TrimStart('!')) || isLinkTarget;
        return isMarkup ? 7 : EdgeFit(text, range.End) + (range.IsEmpty || StartsWord(text, range.Start) ? 1 : 0);
    }

    private static bool StartsWord(ReadOnlySpan<char> text, int index) =>
        index < text.Length && !char.IsWhiteSpace(text[index]) && (index == 0 || !char.IsLetterOrDigit(text[index - 1]));

    // Citations end where words and sentences do.
    private static int EdgeFit(ReadOnlySpan<char> text, int end) =>
        end == 0 || char.IsWhiteSpace(text[end - 1]) ? 0 : end == text.Length || !char.IsLetterOrDigit(text[end]) ? 2 : 0;

    private static int? Search(ReadOnlySpan<char> text, string words, int near)
    {
        var before = text[..Math.Min(text.Length, near + words.Length)].LastIndexOf(words);
        var after = text[near..].IndexOf(words);
        return after >= 0 && (before < 0 || after < near - before) ? near + after : before >= 0 ? before : null;
    }
}
