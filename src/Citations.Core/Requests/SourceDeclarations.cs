using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Citations.Core.Markers.Syntaxes;
using Citations.Core.Sources;

namespace Citations.Core.Requests;

/// <summary>Reads the three ways to declare a source in a prompt: a <c>Citation Marker:</c> line, a <c>【id】</c> header and a <c>BLOCK</c> tag.</summary>
internal static partial class SourceDeclarations
{
    private const string BlockEnd = "</BLOCK>";

    [GeneratedRegex(
        """
        Citation[ ]Marker:[ \t]*(?<marker>[^\r\n]{1,512})
        | ^[ \t#*>-]{0,8}【(?<header>[a-z_-]{1,32}[0-9][a-z0-9_-]{0,96})】(?<rest>[^\r\n]{0,512})
        | <BLOCK(?<attributes>\s[^<>]{1,4096})>
        """,
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex Opening { get; }

    [GeneratedRegex("""\s(?<name>\w+)\s*=\s*(?:"(?<value>[^"]*)"|'(?<value>[^']*)'|(?<value>[^\s"']+))""")]
    private static partial Regex Attribute { get; }

    [GeneratedRegex(@"\A(?:\\ue20[02]|CITATION_(?:START|DELIMITER)|\W|(?:file)?cite(?![A-Za-z0-9_-]))*(?<id>[A-Za-z0-9_-]+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LooseId { get; }

    [GeneratedRegex(@"\A(?>\s*(?:\[L\d+\])?[\s.…]*)(?:\{[^{}\n]{1,40}\}|<[\w ]{1,40}>|\[[A-Za-z ]{1,40}\])?[\s.…`]*\z")]
    private static partial Regex Placeholder { get; }

    [GeneratedRegex(
        @"(?:(?<!`)`|(?:\b(?:like(?: this)?|such as|for instance|example|in the form)|\be\.g\.)[\s:,>`""]*(?:(?<=```)[a-z]+\s+)?)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ExampleLead { get; }

    public static List<Declaration> In(IEnumerable<JsonSlice> texts, MarkerOptions markers)
    {
        List<Declaration> found = [];
        foreach (var text in texts)
        {
            // A text that opens with a line label carries on the source before it.
            if (text.Content is [(byte)'[', (byte)'L', >= (byte)'0' and <= (byte)'9', ..] && found is [.., { IsBlock: false } last])
            {
                var whole = text.String!;
                found.Add(last with { Body = whole.AsMemory(0, NextOpening(whole, from: 0) is { Success: true } next ? next.Index : whole.Length) });
            }

            found.AddRange(MayBeIn(text.Content) ? Unwrap(text.String!).SelectMany(inner => In(inner, markers)) : []);
        }

        return found;
    }

    /// <summary>From a text's first declaration to the end of its last. Where nothing marks that, a last paragraph is taken to follow it.</summary>
    public static TextRange? ExtentIn(string text)
    {
        if (Opening.Matches(text) is not [var first, ..] all)
        {
            return null;
        }

        var blockEnd = text.LastIndexOf(BlockEnd, StringComparison.OrdinalIgnoreCase);
        var paragraph = text.AsSpan().TrimEnd().LastIndexOf("\n\n");
        var hasBodyBefore = paragraph > all[^1].Index
            && text.AsSpan(all[^1].Index..paragraph).Contains("\n\n", StringComparison.Ordinal);
        var isOwnParagraph = hasBodyBefore && !text.AsSpan(paragraph).TrimStart().StartsWith("[L");
        return new(first.Index, blockEnd > all[^1].Index ? blockEnd + BlockEnd.Length : isOwnParagraph ? paragraph : text.Length);
    }

    /// <summary>Tool results are often JSON, with the declarations inside its strings.</summary>
    private static IEnumerable<string> Unwrap(string text) =>
        text.AsSpan().TrimStart() is ['{' or '[', ..] && new JsonIndex().Parse(Encoding.UTF8.GetBytes(text)) is { HasValue: true } json
            ? json.Strings().Where(inner => MayBeIn(inner.Content)).Select(inner => inner.String!)
            : [text];

    /// <summary>A cheap test on a string that is still escaped JSON, so that most text is never decoded.</summary>
    private static bool MayBeIn(ReadOnlySpan<byte> escaped) =>
        escaped.IndexOf("arker:"u8) >= 0 || escaped.IndexOf("ARKER:"u8) >= 0 || escaped.IndexOf("BLOCK"u8) >= 0 || escaped.IndexOf("block id"u8) >= 0
        || escaped.IndexOf("【"u8) >= 0 || escaped.IndexOf("\\u3010"u8) >= 0;

    private static IEnumerable<Declaration> In(string text, MarkerOptions markers)
    {
        var nextBlockEnd = 0;
        for (var match = NextOpening(text, from: 0); match.Success;)
        {
            var start = match.Index + match.Length;
            var next = NextOpening(text, start);
            var end = next.Success ? next.Index : text.Length;
            var isBlock = match.Groups["attributes"].Success;
            if (isBlock && nextBlockEnd >= 0 && nextBlockEnd < start)
            {
                nextBlockEnd = text.IndexOf(BlockEnd, start, StringComparison.OrdinalIgnoreCase);
            }

            // Whatever a block's text looks like, it declares nothing.
            while (isBlock && next.Success && next.Index < nextBlockEnd && !next.Groups["attributes"].Success)
            {
                next = NextOpening(text, next.Index + next.Length);
                end = next.Success ? next.Index : text.Length;
            }

            var body = text.AsMemory(start..(isBlock && nextBlockEnd >= start ? Math.Min(end, nextBlockEnd) : end));
            var source = ReadHeaders(Identify(match, markers), ref body);
            if (source.Id is not null)
            {
                yield return new(source, body, isBlock) { IsExample = IsExample(text.AsSpan(0, match.Index), source, body.Span) };
            }

            match = next;
        }
    }

    /// <summary>The pattern can start at a space, so by itself it would be tried at every word of a long passage.</summary>
    private static Match NextOpening(string text, int from)
    {
        const string Label = "Citation Marker";
        for (var at = from; text.AsSpan(at).IndexOfAny(':', '<', '【') is >= 0 and var skipped; at++)
        {
            at += skipped;
            var mayOpen = text[at] == '【'
                || text.AsSpan(0, at).EndsWith(Label, StringComparison.OrdinalIgnoreCase)
                || text.AsSpan(at).StartsWith("<BLOCK", StringComparison.OrdinalIgnoreCase);
            if (mayOpen)
            {
                return Opening.Match(text, Math.Max(from, at - Label.Length));
            }
        }

        return Match.Empty;
    }

    private static bool IsExample(ReadOnlySpan<char> before, Source source, ReadOnlySpan<char> body)
    {
        const int Reach = 48;
        var isBare = source is { Title: null, Url: null };
        return (isBare && Placeholder.IsMatch(body)) || ExampleLead.IsMatch(before[Math.Max(0, before.Length - Reach)..]);
    }

    private static Source Identify(Match match, MarkerOptions markers)
    {
        if (match.Groups["marker"] is { Success: true, Value: var marker })
        {
            var start = Math.Max(0, marker.IndexOf(markers.Start, StringComparison.Ordinal));
            var exact = CiteMarkers.Match(marker.AsSpan(start), Delimiters.Of(markers), isFinal: false);
            var loose = LooseId.Match(marker).Groups["id"];
            return new() { Id = exact.Targets is [var target, ..] ? target.Id : loose.Success ? loose.Value : null };
        }

        if (match.Groups["header"].Success)
        {
            var rest = match.Groups["rest"].Value.Trim();
            var title = rest.StartsWith("Title:", StringComparison.OrdinalIgnoreCase) ? rest[6..].Trim() : null;
            return new() { Id = match.Groups["header"].Value, Title = title };
        }

        var attributes = Attribute.Matches(match.Groups["attributes"].Value);
        string? Read(string name) =>
            WebUtility.HtmlDecode(attributes.FirstOrDefault(found => found.Groups["name"].Value.Equals(name, StringComparison.OrdinalIgnoreCase))?.Groups["value"].Value);
        return new() { Id = Read("id"), Title = Read("title"), Url = Read("url") };
    }

    /// <summary>Takes <c>Title:</c> and <c>URL:</c> from the run of <c>Name: value</c> lines that the body opens with.</summary>
    private static Source ReadHeaders(Source source, ref ReadOnlyMemory<char> body)
    {
        for (var rest = body.TrimStart(); !rest.IsEmpty;)
        {
            var length = rest.Span.IndexOf('\n') is >= 0 and var newline ? newline + 1 : rest.Length;
            var line = rest.Span[..length].Trim();
            var colon = line.IndexOf(':');
            if (colon is < 1 or > 32 || line[0] == '[')
            {
                break;
            }

            rest = rest[length..];
            var value = line[(colon + 1)..].Trim() is { IsEmpty: false } text ? text.ToString() : null;
            if (line[..colon].Equals("Title", StringComparison.OrdinalIgnoreCase))
            {
                (source, body) = (source with { Title = source.Title ?? value }, rest);
            }
            else if (line[..colon].Equals("URL", StringComparison.OrdinalIgnoreCase))
            {
                (source, body) = (source with { Url = source.Url ?? value }, rest);
            }
        }

        return source;
    }
}
