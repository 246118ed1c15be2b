using System.Text;
using System.Text.RegularExpressions;

namespace Citations.Core.Tests.Markers;

public partial class ChunkingPropertyTests
{
    private static readonly string[] Prose =
    [
        "word", " ", " ", ". ", "\n", "日本", "😀", "é", "\"", "(", ")", "[", "]", "⟦", "⟧", "¦", "⟦cite¦", "cite", "[[", "[[2]]", "](", "https://",
        "⟦cite¦a⟧", "⟦cite¦b¦L2⟧", "⟦cite¦a¦nobody⟧", "⟦filecite¦c⟧", "[[1]](https://x.test/a_(b))", "([h.test](https://h.test/p))", "【4:0†source】", "【",
    ];

    private static readonly string[] Markdown = [.. Prose, "`", "```", "\n```\n", "\n\n", "    ", "- ", "!", "\\", "[1]", "~~~", "<think>", "</think>", "\r\n", "\n{\"a\":\"", "\",\"b\":", "}", "[1, 2]"];

    private static readonly string Sources = Wire.Declare("a", "Alpha", "https://a.test") + Wire.Declare("b", "Beta", "https://b.test") + Wire.Declare("c", "Gamma");

    public static TheoryData<string, CitationMode> DialectsAndModes => [.. Wire.All.SelectMany(wire => Enum.GetValues<CitationMode>().Select(mode => (wire.Dialect, mode)))];

    /// <summary>The marker grammar for text without code, written for a whole text at once.</summary>
    [GeneratedRegex("""
        \ue200\s*(?:cite|filecite|(?=\ue202))\s*(?:\ue202\s*)+[\w-]+\s*(?:\ue202\s*[\w-]*\s*)*\ue201
        | \[\[\d\]\]\(https://(?:[^()\s\ue200]|(?<open>\()|(?<-open>\)))*?(?(open)(?!))\)
        | \(\[h\.test\]\(https://h\.test/p\)\)
        | 【\d:\d†[^【】\n\ue200]*】
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Oracle { get; }

    [Fact]
    public void Scanner_agrees_with_a_whole_text_oracle()
    {
        var random = new Random(1);
        var markers = 0;
        for (var round = 0; round < 3000; round++)
        {
            // The oracle's \w is wider than an id, and it knows nothing of indented code or of a marker that the end cuts off.
            var text = Wire.Marked(Compose(Prose, random)).Replace("\n ", "\n") + ", end.";
            text = "Start " + Regex.Replace(text, "(?<=\ue202[\n -~]*)[日本é]+", "x");
            var expected = Oracle.Matches(text);

            var replay = Replay.Of(Wire.Responses, CitationMode.Strip, Wire.Responses.Stream([.. Tokens(text, random)]), Wire.Responses.Request(more: ResponsesWire.WebSearch));

            Assert.Equal(Oracle.Replace(text, ""), replay.Text);
            Assert.Equal(expected.Select(match => match.Value), replay.Records.DistinctBy(record => record.MarkerStart).OrderBy(record => record.MarkerStart).Select(record => record.Marker));
            markers += expected.Count;
        }

        Assert.InRange(markers, 5000, int.MaxValue);
    }

    [Theory, MemberData(nameof(DialectsAndModes))]
    public void Any_chunking_gives_the_same_text_and_records(string dialect, CitationMode mode)
    {
        var (wire, random) = (Wire.For(dialect), new Random(2));
        var request = wire.Request(Sources, ResponsesWire.WebSearch);
        for (var round = 0; round < 300; round++)
        {
            var text = Compose(Markdown, random);
            var whole = Replay.Of(wire, mode, wire.Plain(text), request);
            var body = wire.Bytes(wire.Stream([.. Tokens(text, random)]));

            var cut = Replay.Of(dialect, wire.Path, new() { Mode = mode }, Replay.Cut(body, random, 40), Encoding.UTF8.GetBytes(request));

            Assert.Equal(whole.Facts, cut.Facts);
            if (mode == CitationMode.Observe)
            {
                Assert.Equal(body, cut.Output);
            }
            else
            {
                Assert.Equal(whole.Text, cut.Text);
            }

            Assert.All(cut.Cited.Where(record => record.Marker is not null), record => Assert.Equal(record.Marker, ClientView.Slice(Wire.Marked(text), record.MarkerStart!.Value, record.MarkerEnd!.Value)));
            Assert.All(cut.Cited.Where(record => record.ClaimText is not null), record => Assert.Equal(record.ClaimText, ClientView.Slice(whole.Text, record.ClaimStart!.Value, record.ClaimEnd!.Value)));
        }
    }

    private static string Compose(string[] pieces, Random random) => string.Concat(random.GetItems(pieces, random.Next(1, 30)));

    private static IEnumerable<string> Tokens(string text, Random random) => Replay.Cut(text.ToCharArray(), random, 6).Select(token => new string(token));
}
