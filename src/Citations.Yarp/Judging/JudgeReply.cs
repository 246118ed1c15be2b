using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Citations.Yarp.Settings;

namespace Citations.Yarp.Judging;

/// <summary>Reads a judge's chat completion.</summary>
internal static partial class JudgeReply
{
    private const string EndOfThinking = "</think>";

    /// <summary>A word that stands by itself at the start. "No idea" is no answer.</summary>
    [GeneratedRegex(
        @"\A(?:.*<score>)?\W*(?:(?<yes>yes)|no)(?:[ \t]*(?:\z|[^\w /-])|[ ]-[ ])",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Word { get; }

    /// <summary>The chance that the passage supports the claim: at least 0.5 if the judge says so. Null if it says neither.</summary>
    public static double? Read(ReadOnlySpan<byte> body, JudgeStyle style)
    {
        try
        {
            return Read(JsonNode.Parse(body)?["choices"]?[0], style);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException or FormatException)
        {
            // It is not JSON, or not in the shape of a chat completion.
            return null;
        }
    }

    private static double? Read(JsonNode? choice, JudgeStyle style)
    {
        var content = choice?["message"]?["content"];
        var text = content is JsonArray parts ? string.Concat(parts.Select(part => (string?)part?["text"])) : (string?)content ?? "";
        var thought = text.LastIndexOf(EndOfThinking, StringComparison.Ordinal);
        text = thought < 0 ? text : text[(thought + EndOfThinking.Length)..];
        if (text.Contains("<think>", StringComparison.Ordinal) || Word.Match(text) is not { Success: true } word)
        {
            return null;
        }

        var saysYes = word.Groups["yes"].Success;
        var yes = ChanceOfYes((choice?["logprobs"]?["content"] as JsonArray)?.FirstOrDefault()) ?? (saysYes ? 1 : 0);

        // A guardian is asked whether there is a risk.
        var (isSupported, chance) = style == JudgeStyle.Guardian ? (!saysYes, 1 - yes) : (saysYes, yes);
        return Math.Round(isSupported ? Math.Max(chance, 0.5) : Math.Min(chance, 0.499), 3);
    }

    /// <summary>"Yes" as a share of "Yes" and "No". If only one of them is listed, the other has what is left.</summary>
    private static double? ChanceOfYes(JsonNode? firstToken)
    {
        var candidates = (firstToken?["top_logprobs"] as JsonArray ?? []).DefaultIfEmpty(firstToken).OfType<JsonNode>().ToList();
        double Sum(string word) => candidates
            .Where(candidate => word.Equals(((string?)candidate["token"])?.Trim(), StringComparison.OrdinalIgnoreCase))
            .Sum(candidate => (double?)candidate["logprob"] is { } log ? Math.Exp(Math.Min(log, 0)) : 0);
        return (Sum("yes"), Sum("no")) switch
        {
            (0, 0) => null,
            (var yes, 0) => Math.Min(yes, 1),
            (0, var no) => Math.Max(1 - no, 0),
            var (yes, no) => yes / (yes + no),
        };
    }
}
