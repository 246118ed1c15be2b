using System.Text;
using System.Text.RegularExpressions;

namespace Citations.Core.Preparing;

/// <summary>Writes a document as text that a model can cite. Whatever the document holds, it cannot pass for our own structure.</summary>
internal sealed partial class DocumentRenderer(MarkerOptions markers)
{
    // Each match is the one character that makes a piece of text look like a tag, a declaration, a line label or a marker.
    [GeneratedRegex(
        """
        <(?=\s*/?\s*(?:BLOCK|DOCUMENT|CONTEXT)\b) | :(?<=Citation[ ]Marker:) | :(?<=^L\d{1,9}:) | \[(?=L\d{1,9}\]) | \((?<=\]\]\()
        | 【(?=[\w:-]{1,128}†|[A-Za-z0-9_-]{1,128}】) | \\(?=ue20[0-6]) | [\ue200-\ue206]
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline | RegexOptions.CultureInvariant)]
    private static partial Regex Forgery { get; }

    /// <summary>Context that the app put into a message: a <c>BLOCK</c> tag for each id.</summary>
    public string AsContext(PreparedDocument document, List<PreparedSource> sources)
    {
        var text = new StringBuilder("<DOCUMENT>\n");
        AppendHeaders(text, document);
        AppendUncitable(text, document);
        foreach (var source in sources)
        {
            text.Append("<BLOCK id=\"").Append(source.Id).Append("\">\n").Append(Body(source)).Append("\n</BLOCK>\n");
        }

        return text.Append("</DOCUMENT>\n").ToString();
    }

    /// <summary>A tool's result: a <c>Citation Marker:</c> line for each id.</summary>
    public string AsToolResult(PreparedDocument document, List<PreparedSource> sources)
    {
        var text = new StringBuilder();
        AppendUncitable(text, document);
        foreach (var source in sources)
        {
            text.Append("Citation Marker: ").Append(markers.Start).Append("cite").Append(markers.Separator).Append(source.Id).Append(markers.End).Append('\n');
            AppendHeaders(text, document);
            text.Append('\n').Append(Body(source)).Append("\n\n");
        }

        return sources.Count > 0 ? text.ToString() : AsContext(document, sources);
    }

    private void AppendHeaders(StringBuilder text, PreparedDocument document)
    {
        foreach (var (name, value) in new[] { ("Title", document.Source.Title), ("URL", document.Source.Url) }.Where(header => header.Item2 is not null))
        {
            text.Append(name).Append(": ").Append(Defuse(value!.ReplaceLineEndings(" "))).Append('\n');
        }
    }

    private void AppendUncitable(StringBuilder text, PreparedDocument document)
    {
        foreach (var context in (document.IsCitable ? [] : document.Texts).Prepend(document.Context).OfType<string>())
        {
            text.Append("<CONTEXT citable=\"no\">\n").Append(Defuse(context)).Append("\n</CONTEXT>\n");
        }
    }

    private string Body(PreparedSource source) => string.Join('\n', source.Stretches
        .Select((stretch, index) => (Number: index + 1, Text: Defuse(source.Document.TextOf(stretch))))
        .Where(line => !source.AreLines || !string.IsNullOrWhiteSpace(line.Text))
        .Select(line => source.AreLines ? $"[L{line.Number}] {line.Text}" : line.Text));

    private string Defuse(string text)
    {
        var defused = Forgery.Replace(text, match => match.Value switch
        {
            "<" => "&lt;",
            ":" => " -",
            "[" or "【" => "[ ",
            "(" => " (",
            "\\" => "\\ ",
            _ => "\ufffd",
        });
        return defused.Replace(markers.Start, "\ufffd", StringComparison.Ordinal);
    }
}
