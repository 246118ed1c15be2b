using System.Text.RegularExpressions;

namespace Citations.Core.Tests.Markdown;

/// <summary>Runs a text with bracketed numbers through the engine in <c>strip</c> mode.</summary>
internal static partial class StrippedAnswer
{
    private const string LinkEnd = "](https://a.test)";

    private static readonly string Sources = ChatWire.SourceList("https://a.test", "https://b.test");

    [GeneratedRegex(@"\[\d\]|.", RegexOptions.Singleline)]
    private static partial Regex MarkerOrCharacter { get; }

    public static Replay InDeltas(string text, Random random, int longest)
    {
        var deltas = Replay.Cut(text.ToCharArray(), random, longest).Select(delta => ChatWire.Say(new(delta), Sources));
        return Replay.Of(Wire.Chat, CitationMode.Strip, string.Concat(deltas) + ChatWire.End);
    }

    /// <summary>Anthropic has parts but no list of sources, so each number travels as a numbered link, whole in one part.</summary>
    public static string InParts(string text, Random random, int longest)
    {
        string[] units = [.. MarkerOrCharacter.Matches(text).Select(unit => unit.Length == 1 ? unit.Value : $"[{unit}{LinkEnd}")];
        var blocks = Replay.Cut(units, random, longest).Select((part, index) => AnthropicWire.Block(index, string.Concat(part)));
        var replay = Replay.Of(Wire.Anthropic, CitationMode.Strip, AnthropicWire.Start + string.Concat(blocks) + AnthropicWire.End);

        // A part that had only a marker is given a zero-width space.
        return replay.Text.Replace("[[", "[").Replace(LinkEnd, "").Replace("\u200b", "");
    }
}
