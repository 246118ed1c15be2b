using System.Globalization;
using System.Text;
using Citations.Core.Json;
using Citations.Core.Records;

namespace Citations.Gateway.Scoring;

/// <summary>One line of the input of <c>score</c>.</summary>
internal sealed class PairLine(int number, ReadOnlyMemory<byte> bytes)
{
    private static readonly string[] Required = ["claim", "passage"];

    private readonly JsonSlice _json = new JsonIndex().Parse(bytes);

    public int Number => number;

    public string? Claim => _json["claim"].String;

    public string? Passage => _json["passage"].String;

    /// <summary>Null if it has no label.</summary>
    public bool? IsSupported => _json["label"].String?.Trim().ToUpperInvariant() switch
    {
        "SUPPORTED" => true,
        "UNSUPPORTED" => false,
        _ => null,
    };

    public string? Problem => !_json.IsObject
        ? "this is not a JSON object. Write each pair on one line, as {\"claim\": \"…\", \"passage\": \"…\"}."
        : Array.Find(Required, name => !_json[name].IsString) is { } missing ? $"{missing}: is required, as a string."
        : _json["label"].HasValue && IsSupported is null ? "label: must be \"supported\" or \"unsupported\"."
        : null;

    /// <summary>The lines that are not blank, whatever they end in.</summary>
    public static IEnumerable<PairLine> In(ReadOnlyMemory<byte> text)
    {
        for (var number = 1; !text.IsEmpty; number++)
        {
            var end = text.Span.IndexOfAny("\r\n"u8) is >= 0 and var found ? found : text.Length;
            var line = text[..end];
            text = text[Math.Min(end + (text.Span[end..].StartsWith("\r\n"u8) ? 2 : 1), text.Length)..];
            if (line.Span.ContainsAnyExcept(" \t"u8))
            {
                yield return new(number, line);
            }
        }
    }

    /// <summary>The line's own fields as they were written, and then the finding's, which replace those of an earlier run.</summary>
    public string With(SupportFinding? finding)
    {
        if (Claim is null || Passage is null)
        {
            return Encoding.UTF8.GetString(bytes.Span);
        }

        (string Name, string? Json)[] added =
        [
            ("support", Quote(finding is null ? null : WireName.Of(finding.Result))),
            ("support_score", finding?.Score.ToString(CultureInfo.InvariantCulture)),
            ("support_by", Quote(finding?.By)),
            ("support_detail", Quote(finding?.Detail)),
            ("evidence_text", Quote(finding?.Evidence)),
        ];
        var own = _json.Names.Where(name => !Array.Exists(added, field => name.Is(field.Name)));
        var fields = own.Aggregate(new JsonFields(), (line, name) => line.AddField(name));
        return added.Aggregate(fields, (line, field) => line.AddJson(field.Name, field.Json)).ToString();
    }

    private static string? Quote(string? text) => text is null ? null : JsonText.Quote(text);
}
