using System.Text.RegularExpressions;
using Citations.Core.Markers;

namespace Citations.Core.Tests.Markers;

public class CiteMarkerTests
{
    public static TheoryData<string> Dialects => [.. Wire.All.Select(wire => wire.Dialect)];

    [Theory, MemberData(nameof(Dialects))]
    public void Marker_split_at_any_position_is_removed(string dialect)
    {
        const string Text = "A😀⟦cite¦turn0file0⟧B";
        var wire = Wire.For(dialect);
        var splits = Enumerable.Range(0, Text.Length).Select(at => new[] { Text[..at], Text[at..] }).Append([.. Text.Select(character => character.ToString())]);
        foreach (var body in splits.Select(deltas => wire.Stream(deltas)).SelectMany(body => new[] { body, Wire.EscapeNonAscii(body) }))
        {
            var replay = Replay.Of(wire, CitationMode.Strip, body);

            Assert.Equal("A😀B", replay.Text);
            var record = Assert.Single(replay.Records);
            Assert.Equal(("turn0file0", 2, 19, "A😀"), (record.ReferenceId, record.MarkerStart, record.MarkerEnd, record.ClaimText));
        }
    }

    [Theory, MemberData(nameof(Dialects))]
    public void Marker_split_inside_a_character_or_an_escape_is_removed(string dialect)
    {
        var wire = Wire.For(dialect);
        foreach (var body in new[] { wire.Stream("안녕😀⟦cite¦x⟧"), Wire.EscapeNonAscii(wire.Stream("안녕😀⟦cite¦x⟧")), wire.Plain("안녕😀⟦cite¦x⟧") })
        {
            var replay = Replay.Of(dialect, wire.Path, new() { Mode = CitationMode.Strip }, wire.Bytes(body).Chunk(1), null);

            Assert.Equal("안녕😀", replay.Text);
            Assert.Single(replay.Records);
        }
    }

    [Theory]
    [InlineData("⟦cite¦turn0search0¦turn1news2⟧", "turn0search0 turn1news2")]
    [InlineData("⟦cite¦turn0file0¦L8-L13⟧", "turn0file0@L8-L13")]
    [InlineData("⟦filecite¦a¦L1¦b¦L2-L3⟧", "a@L1 b@L2-L3")]
    [InlineData("⟦cite¦a¦L1¦L5⟧", "a@L1 a@L5")]
    [InlineData("⟦ cite ¦ a ¦¦ b ⟧", "a b")]
    [InlineData("⟦¦a¦a⟧", "a")]
    public void Fields_are_sources_and_locators(string marker, string expected)
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, Wire.Chat.Stream("Fact." + marker));

        Assert.Equal("Fact.", replay.Text);
        Assert.Equal(expected, string.Join(' ', replay.Records.Select(record => $"{record.ReferenceId}@{record.Locator}".TrimEnd('@'))));
    }

    [Theory]
    [InlineData("A⟧B¦C", "A⟧B¦C")]
    [InlineData("An icon ⟦", "An icon ⟦")]
    [InlineData("Open the ⟦ file", "Open the ⟦ file")]
    [InlineData("An icon ⟦ here", "An icon ⟦ here")]
    [InlineData("A citeturn0search5turn0search15 B", "A citeturn0search5turn0search15 B")]
    [InlineData("A⟦cite¦two words⟧B", "A⟦cite¦two words⟧B")]
    [InlineData("A⟦cite⟧B", "A⟦cite⟧B")]
    [InlineData("Cut off⟦ci", "Cut off")]
    [InlineData("Cut off⟦cite¦turn0fi", "Cut off")]
    public void What_is_not_a_marker_makes_no_record(string text, string expected)
    {
        foreach (var wire in Wire.All)
        {
            var replay = Replay.Of(wire, CitationMode.Strip, wire.Stream(text.Select(character => character.ToString())));

            Assert.Equal(Wire.Marked(expected), replay.Text);
            Assert.Empty(replay.Records);
        }
    }

    [Fact]
    public void A_new_start_ends_a_broken_marker()
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Strip, Wire.Chat.Stream("A⟦cite¦x", "⟦cite¦y⟧B"));

        Assert.Equal(Wire.Marked("A⟦cite¦xB"), replay.Text);
        Assert.Equal("y", Assert.Single(replay.Records).ReferenceId);
    }

    [Theory]
    [InlineData("word ", 2)]
    [InlineData("xxxxx", 410)]
    public void An_unclosed_marker_is_released_within_the_bound(string prose, int mostHeldDeltas)
    {
        string[] deltas = ["A⟦cite¦", .. Enumerable.Repeat(prose, 20_000)];

        var client = Replay.Of(Wire.Chat, CitationMode.Strip, Wire.Chat.Stream(deltas)).Client;

        Assert.Equal(Wire.Marked(string.Concat(deltas)), client.Text);
        Assert.InRange(client.Events.Skip(2).TakeWhile(data => (string?)data["choices"]![0]!["delta"]!["content"] == "").Count(), 1, mostHeldDeltas);
    }

    [Fact]
    public void Only_the_possible_marker_is_held_back()
    {
        var events = Replay.Of(Wire.Chat, CitationMode.Strip, Wire.Chat.Stream("One ⟦ci", "te¦x⟧ two (", "three [", "x]")).Client.Events;

        Assert.Equal(["", "One ", " two (", "three ", "[x]", null], events.Select(data => (string?)data["choices"]![0]!["delta"]!["content"]));
    }

    [Fact]
    public void Delimiters_and_the_id_pattern_can_be_replaced()
    {
        var markers = new MarkerOptions { Start = "<<", Separator = "::", End = ">>", IdPattern = new Regex(@"\Adoc/\d+\.md\z") };

        var replay = Replay.Of(Wire.Chat, new CitationOptions { Mode = CitationMode.Strip, Markers = markers }, Wire.Chat.Stream("a <", "<cite:", ":doc/1.md>", "> b << 2 <<cite::x>>"));

        Assert.Equal("a  b << 2 <<cite::x>>", replay.Text);
        Assert.Equal("doc/1.md", Assert.Single(replay.Records).ReferenceId);
    }

    [Fact]
    public void A_syntax_that_is_switched_off_is_text()
    {
        var options = new CitationOptions { Mode = CitationMode.Strip, Markers = new() { Syntaxes = [MarkerSyntax.NumberedLink] } };

        Assert.Equal(Wire.Marked("A⟦cite¦x⟧"), Replay.Of(Wire.Chat, options, Wire.Chat.Stream("A⟦cite¦x⟧[[1]](https://a.test)")).Text);
    }
}
