using System.Text.RegularExpressions;
using static Citations.Testing.ResponsesWire;

namespace Citations.Core.Tests.Dialects;

public class ResponsesTests
{
    private const string HostLink = "([a.test](https://a.test/p))";

    private static readonly string Searching = Wire.Responses.Request(more: WebSearch);

    [Fact]
    public void Background_stream_that_is_cut_leaves_held_text_and_open_records_to_the_one_that_resumes_it()
    {
        var body = ResponsesWire.Start + ResponsesWire.Say("One.[[1]](https://a.example/) Two.[[2]](https://b.ex");

        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, body, Wire.Responses.Request(more: ",\"background\":true"));

        Assert.Equal(("One. Two.", 0), (replay.Text, replay.Records.Count));
    }

    [Fact]
    public void Marker_leaves_the_deltas_and_all_four_snapshots()
    {
        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, Wire.Responses.Stream("Yes.⟦cite¦turn1view0⟧"));

        Assert.Equal(5, Regex.Count(replay.Body, "\"Yes\\.\""));
        Assert.DoesNotContain("turn1view0", replay.Body);
        Assert.Single(replay.Records);
    }

    [Fact]
    public void Annotations_that_only_a_snapshot_has_are_recorded_and_repeats_are_not()
    {
        string[] all = [.. Enumerable.Range(1, 5).Select(n => UrlCitation($"https://{n}.test", n - 1, n))];

        var replay = Replay.Of(Wire.Responses, CitationMode.Observe, Start + Say("abcde") + Annotate(0, all[0]) + Annotate(1, all[1]) + End("abcde", all));

        Assert.Equal(["a", "b", "c", "d", "e"], replay.Records.Select(record => record.ClaimText));
    }

    [Theory]
    [InlineData(CitationMode.Strip, "Fact. More.", "")]
    [InlineData(CitationMode.Links, "Fact.[[1]](https://a.test/p) More.", "[[1]](https://a.test/p)")]
    public void Marker_and_its_annotation_are_one_record_and_the_offsets_move(CitationMode mode, string text, string covered)
    {
        var (raw, annotation) = ($"Fact.{HostLink} More.", UrlCitation("https://a.test/p", 5, 5 + HostLink.Length));

        var replay = Replay.Of(Wire.Responses, mode, Annotated(raw, annotation), Searching);

        Assert.Equal(text, replay.Text);
        var record = Assert.Single(replay.Records);
        Assert.Equal(("url_citation", "A page", HostLink, "Fact.", annotation), (record.Type, record.Title, record.Marker, record.ClaimText, record.Native));
        Assert.Equal(4, Regex.Count(replay.Body, $"\"start_index\":5,\"end_index\":{5 + covered.Length}}}"));
        Assert.Equal(replay.Facts, Replay.Of(Wire.Responses, mode, Body(raw, annotation), Searching).Facts);
    }

    [Theory]
    [InlineData(4, 4)]
    [InlineData(5, 5)]
    public void Offsets_count_code_points_or_utf16_whichever_fits(int start, int movedStart)
    {
        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, Annotated($"日本😀x{HostLink} and on", UrlCitation("https://a.test/p", start, start + HostLink.Length)), Searching);

        var record = Assert.Single(replay.Records);
        Assert.Equal(("日本😀x", 0, 4, 4), (record.ClaimText, record.ClaimStart, record.ClaimEnd, record.MarkerStart));
        Assert.Equal(movedStart, (int?)Assert.Single(replay.Client.Citations)["end_index"]);
    }

    [Fact]
    public void Annotation_ahead_of_its_text_waits_for_it()
    {
        var annotation = UrlCitation("https://a.test/p", 11, 15);

        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, Start + Annotate(0, annotation) + Say("A⟦cite¦x⟧. ") + Say("Fact.") + End("A⟦cite¦x⟧. Fact.", annotation));

        Assert.Equal(4, Regex.Count(replay.Body, "\"start_index\":3,\"end_index\":7"));
        Assert.Contains(replay.Records, record => record.ClaimText == "Fact");
    }

    [Fact]
    public void File_citations_get_no_invented_span()
    {
        var body = Annotated("Yes. It is so.", """{"type":"file_citation","file_id":"f","index":3}""", """{"type":"container_file_citation","file_id":"c","index":null}""", """{"type":"file_path","file_id":"p","index":1}""");

        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, body);

        Assert.Equal(body, replay.Body);
        Assert.Equal([("f", "Yes"), ("c", null), ("p", null)], replay.Records.Select(record => (record.FileId, record.ClaimText)));
    }

    [Fact]
    public void Citation_goes_into_text_that_has_not_left_and_else_into_the_footer()
    {
        const string File = """{"type":"file_citation","file_id":"f","filename":"notes.txt","index":8}""";

        Assert.Equal("It is so.\n\nSources:\n- [1] notes.txt", Replay.Of(Wire.Responses, CitationMode.Links, Annotated("It is so.", File)).Text);
        Assert.Equal("It is so[1].\n\nSources:\n- [1] notes.txt", Replay.Of(Wire.Responses, CitationMode.Links, Body("It is so.", File)).Text);
    }

    [Fact]
    public void Ordinary_link_under_an_annotation_is_not_edited()
    {
        const string Answer = "Prices rose [The Post](https://a.test). Get [it](sandbox:/a.csv).";
        string[] annotations = [UrlCitation("https://a.test", 12, 38), """{"type":"container_file_citation","file_id":"c","filename":"a.csv","start_index":49,"end_index":63}"""];

        var replay = Replay.Of(Wire.Responses, CitationMode.Links, Body(Answer, annotations));

        Assert.Equal(Answer + "\n\nSources:\n- [[1]](https://a.test) A page\n- [2] a.csv", replay.Text);
        Assert.Equal(["Prices rose", "Get"], replay.Records.Select(record => record.ClaimText));
    }

    [Fact]
    public void Claim_of_a_link_target_is_the_label_if_no_words_come_before()
    {
        const string Target = """{"type":"container_file_citation","file_id":"c","start_index":13,"end_index":27}""";

        var replay = Replay.Of(Wire.Responses, CitationMode.Observe, Body("- [The sums](sandbox:/a.csv)", Target));

        Assert.Equal("The sums", Assert.Single(replay.Records).ClaimText);
    }

    [Fact]
    public void Xai_keeps_its_numbers_and_lists_the_rest_as_consulted()
    {
        const string Answer = "A.[[2]](https://b.test) B.[[2]](https://b.test) ![chart](https://c.test/c.png)";
        string[] annotations =
        [
            UrlCitation("https://b.test", 2, 23, title: "2"), UrlCitation("https://b.test", 26, 47, title: "2"),
            """{"type":"url_citation","url":"https://b.test"}""", """{"type":"url_citation","url":"https://d.test"}""",
        ];
        var body = Annotated(Answer, annotations);

        var replay = Replay.Of(Wire.Responses, CitationMode.Links, body, Searching);

        Assert.Equal(body, replay.Body);
        Assert.Equal(
            [(CitationRole.Cited, "https://b.test", 2, "A."), (CitationRole.Cited, "https://b.test", 2, "B."), (CitationRole.Consulted, "https://d.test", null, null)],
            replay.Records.Select(record => (record.Role, record.Url, record.Number, record.ClaimText)));
        Assert.All(replay.Records, record => Assert.Null(record.Title));
    }

    [Fact]
    public void Annotation_gives_an_unknown_marker_its_source()
    {
        var replay = Replay.Of(Wire.Responses, CitationMode.Links, Annotated("Fact.⟦cite¦turn0search0⟧", UrlCitation("https://a.test", 5, 24)));

        Assert.Equal("Fact.\n\nSources:\n- [[1]](https://a.test) A page", replay.Text);
        var record = Assert.Single(replay.Records);
        Assert.Equal(("turn0search0", "https://a.test", Verdict.Unchecked), (record.ReferenceId, record.Url, record.Verdict));
    }

    [Fact]
    public void Annotation_that_only_the_last_snapshot_has_reaches_the_footer()
    {
        const string Answer = "Fact.⟦cite¦turn0search0⟧";
        var body = Start + Say(Answer) + End(Answer).Replace(Body(Answer), Body(Answer, UrlCitation("https://a.test", 5, 24)));

        Assert.Equal("Fact.\n\nSources:\n- [[1]](https://a.test) A page", Replay.Of(Wire.Responses, CitationMode.Links, body).Text);
    }

    [Fact]
    public void Footer_ends_the_last_message()
    {
        const string File = """{"type":"file_citation","file_id":"f","filename":"f.pdf","index":4}""";
        static string Message(string text, params string[] annotations) => Annotated(text, annotations).Split("event: response.completed")[0];
        var second = Message("Two.").Replace("msg_1", "msg_2").Replace("\"output_index\":0", "\"output_index\":1");

        var client = Replay.Of(Wire.Responses, CitationMode.Links, Message("One.", File) + second[second.IndexOf("event: response.output_item.added", StringComparison.Ordinal)..]).Client;

        Assert.Equal(["One.", "Two.\n\nSources:\n- [1] f.pdf"], client.Parts);
    }

    [Fact]
    public void Copy_after_the_last_event_is_rewritten_too()
    {
        var body = Wire.Responses.Stream("A⟦cite¦x⟧") + $"data: {{\"type\":\"response.done\",\"response\":{Body("A⟦cite¦x⟧")}}}\n\n";

        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, body);

        Assert.DoesNotContain("cite", replay.Body);
        Assert.Single(replay.Records);
    }

    [Fact]
    public void Span_that_does_not_fit_keeps_its_record_without_a_claim()
    {
        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, Annotated("Short.", UrlCitation("https://a.test", 40, 90), UrlCitation("https://b.test", 4, 2)));

        Assert.Equal(2, replay.Cited.Count);
        Assert.All(replay.Records, record => Assert.Equal((null, null), (record.ClaimText, record.ClaimStart)));
        Assert.Equal(2, replay.Client.Events.Count(data => data["annotation"] is not null));
    }

    [Fact]
    public void Snapshot_that_differs_from_its_deltas_is_rewritten_by_itself()
    {
        var replay = Replay.Of(Wire.Responses, CitationMode.Strip, Start + Say("Draft⟦cite¦x⟧") + End("Final⟦cite¦x⟧.", UrlCitation("https://a.test", 13, 14)));

        Assert.Equal(4, Regex.Count(replay.Body, "\"Final\\.\""));
        Assert.Equal(3, Regex.Count(replay.Body, "\"start_index\":5,\"end_index\":6"));
        Assert.Single(replay.Records, record => record.ReferenceId == "x");
    }

    [Fact]
    public void Server_side_output_text_is_rewritten_too()
    {
        var body = Body("A⟦cite¦x⟧.").Replace("\"usage\"", $"\"output_text\":{Wire.Quote("A⟦cite¦x⟧.")},\"usage\"");

        Assert.Equal("A.", (string?)Replay.Of(Wire.Responses, CitationMode.Strip, body).Client.Events[0]["output_text"]);
    }
}
