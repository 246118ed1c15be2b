using System.Buffers;
using System.Text;
using static Citations.Core.Tests.Apps.RagApp;

namespace Citations.Core.Tests.Apps;

/// <summary>What the client gets of an application's markers, and what is said when they are not read.</summary>
public class AppModeTests
{
    private const string Answer = "Acid 🍋 helps [3]. It lasts [1][2], or not [9].";

    private static readonly string[] Pieces =
    [
        "Tea is hot", " ", ". ", "\n\n", "`", "😀", "[", "]", "(", ")", "<", "[1]", "[2, 3]", "[9]", "[^1]", "【2】", "(Source 1)", "x[1]", " and ",
        "<cite id=\"2\">it lasts</cite>", "[2](https://kettle.example/warranty)", "[[1]](https://a.example)", "⟦cite¦1⟧", "[see ⟦cite¦2⟧]",
    ];

    public static TheoryData<string, CitationMode> Everywhere =>
        [.. Wire.All.SelectMany(wire => Enum.GetValues<CitationMode>().Select(mode => (wire.Dialect, mode)))];

    [Theory]
    [MemberData(nameof(Everywhere))]
    public void By_default_they_are_recorded_and_the_text_keeps_them(string dialect, CitationMode mode)
    {
        var wire = Wire.For(dialect);
        foreach (var response in new[] { wire.Stream("Acid 🍋 helps [", "3]. It lasts [1][", "2], or not [9", "]."), wire.Plain(Answer) })
        {
            var replay = Replay.Of(wire, mode, response, wire.Request(Prompt));

            var unlisted = Wire.WithAllSources.Contains(wire) ? "unknown_source" : "unchecked";
            Assert.Equal((Answer, $"3 resolved, 1 resolved, 2 resolved, 9 {unlisted}"), (replay.Text, replay.Verdicts()));
            Assert.Equal(Replay.Of(wire, Off(mode), response, wire.Request(Prompt)).Body, replay.Body);
            Assert.Equal((13, 16, 0, 12), replay.Cited.Where(record => record.ReferenceId == "3").Select(Offsets).Single());
        }

        static (int?, int?, int?, int?) Offsets(CitationRecord record) => (record.MarkerStart, record.MarkerEnd, record.ClaimStart, record.ClaimEnd);
    }

    [Theory]
    [InlineData(CitationMode.Strip)]
    [InlineData(CitationMode.Links)]
    public void By_default_nothing_is_held_back_for_them(CitationMode mode)
    {
        using var exchange = new Exchange(new() { Mode = mode }, new() { Path = Wire.Chat.Path }, Encoding.UTF8.GetBytes(Wire.Chat.Request(Prompt)), _ => { });
        foreach (var delta in new[] { "It lasts [", "1", "]", " (Source ", "2) <cite id=", "\"3\">so", "</cite> [1, ", "2]" })
        {
            var (sent, output) = (Encoding.UTF8.GetBytes(ChatWire.Say(delta)), new ArrayBufferWriter<byte>());

            exchange.Push(sent, output);

            Assert.Equal(delta.EndsWith('[') ? ChatWire.Say(delta[..^1]) : ChatWire.Say(delta == "1" ? "[1" : delta), Encoding.UTF8.GetString(output.WrittenSpan));
        }
    }

    [Theory]
    [MemberData(nameof(Everywhere))]
    public void In_edit_the_routes_mode_applies_and_numbers_stay(string dialect, CitationMode mode)
    {
        var wire = Wire.For(dialect);
        var annotates = mode == CitationMode.Annotate && wire != Wire.Ollama;
        var expected = (mode == CitationMode.Annotate && !annotates ? CitationMode.Links : mode) switch
        {
            CitationMode.Observe => Answer,
            CitationMode.Links => $"Acid 🍋 helps [[3]]({Pages[2].Url}). It lasts [[1]]({Pages[0].Url})[[2]]({Pages[1].Url}), or not [9].",
            _ => "Acid 🍋 helps . It lasts , or not [9].",
        };
        foreach (var response in new[] { wire.Stream(Answer.EnumerateRunes().Select(character => $"{character}")), wire.Plain(Answer) })
        {
            var replay = Replay.Of(wire, Editing(mode), response, wire.Request(Prompt));

            Assert.Equal((expected, 4, annotates), (replay.Text, replay.Cited.Count, replay.Client.Citations.Count > 0));
        }
    }

    [Theory]
    [MemberData(nameof(Everywhere))]
    public void Where_tokens_and_bytes_are_cut_does_not_matter(string dialect, CitationMode mode)
    {
        var (wire, random) = (Wire.For(dialect), new Random(dialect.Length * 4 + (int)mode));
        for (var round = 0; round < 60; round++)
        {
            var options = round % 2 == 0 ? Editing(mode) : new() { Mode = mode };
            var answer = string.Concat(random.GetItems(Pieces, 14));
            var deltas = Replay.Cut(answer.EnumerateRunes().ToArray(), random, 6).Select(delta => string.Concat(delta)).ToList();
            var reads = Replay.Cut(wire.Bytes(wire.Stream(deltas)), random, 90);

            var whole = Replay.Of(wire, options, wire.Stream(answer), wire.Request(Prompt));
            var cut = Replay.Of(dialect, wire.Path, options, reads, Encoding.UTF8.GetBytes(wire.Request(Prompt)));

            Assert.Equal((answer, whole.Text), (answer, cut.Text));
            Assert.Equal([.. whole.Facts, .. whole.Notes], [.. cut.Facts, .. cut.Notes]);
        }
    }

    [Fact]
    public void Off_looks_for_nothing_and_says_nothing()
    {
        var replay = Ask(Prompt, Answer, Off(CitationMode.Strip));

        Assert.Equal((Answer, 0, 0, 0), (replay.Text, replay.Records.Count, replay.Unread.Count, replay.Notes.Count));
    }

    [Fact]
    public void Text_that_looks_like_a_citation_is_counted_and_noted()
    {
        var replay = Ask("Be brief.", "It lasts [1], says [doc 2]. Not `x[1]`.");

        Assert.Equal(2, replay.Unread[UnreadReason.UnmatchedMarker]);
        Assert.Equal(
            ["2 pieces of the answer look like citations and were not read. \"[1]\" was left because no list of sources was found in the request."],
            replay.Notes);
    }

    [Fact]
    public void Marker_that_opens_a_sentence_is_noted_and_a_list_of_references_is_not() =>
        Assert.Equal(1, Ask(Prompt, "So [1].\n\n- [2] says more.\n\nSources:\n[1] Descaling").Unread[UnreadReason.UnmatchedMarker]);

    [Theory]
    [InlineData("It lasts.", "The request supplied sources, and the answer cited none of them.")]
    [InlineData("It lasts [1].", "")]
    public void Sources_of_which_none_is_cited_are_noted(string answer, string note) => Assert.Equal(note, string.Concat(Ask(Prompt, answer).Notes));

    [Fact]
    public void Without_content_neither_records_nor_notes_have_the_prompts_or_the_answers_words()
    {
        var replay = Ask(Prompt, "Secret [1]. Also [secret.pdf].", new() { Record = new() { Content = RecordContent.None } });

        Assert.Equal(("1 resolved", 1), (replay.Verdicts(), replay.Notes.Count));
        Assert.All([.. replay.Facts, .. replay.Notes], text => Assert.DoesNotMatch("(?i)secret|citric|Descaling", text));
    }

    private static CitationOptions Off(CitationMode mode) => new() { Mode = mode, Markers = new() { Inferred = InferredMarkers.Off } };
}
