using static Citations.Core.Tests.Apps.RagApp;

namespace Citations.Core.Tests.Apps;

/// <summary>Each way to list sources gives the right passage for an id.</summary>
public class LayoutTests
{
    private static readonly string[] Untidiness =
    [
        " As others found [3], it holds.",
        "\n1. Open the lid.\n2. Fill the tank.\n3. Close the lid.\nThen wait.",
        "\n\n## Care\n\nKeep it dry.",
        "\n<div id=\"2\"><b>Note</b></div> <source src=\"a.mp4\">\nThat is all.",
        "\n\nReferences\n[1] A. Lind, Water, 2019.\n[2] B. Roy, Scale, 2020.\nSee both.",
        "\n\n---\n\nA new section starts here.",
        "\nSource: an old manual\nIt was printed once.",
        "\n{\"id\": 2, \"text\": \"An object that the page itself has in it.\"}\nIt is data.",
    ];

    public static TheoryData<string> Described =>
    [
        "<source id=\"{n}\" title=\"{title}\" url=\"{url}\">{text}</source>\n",
        "<result index={n} title={title} url={url}>{text}</result>\n",
        "<doc>\n<id>{n}</id>\n<title>{title}</title>\n<link>{url}</link>\n<content>{text}</content>\n</doc>\n",
        "<source_{n}>\nTitle: {title}\nURL: {url}\n{text}\n</source_{n}>\n",
        "Source {n}:\nTitle: {title}\nURL: {url}\n{text}\n\n",
        "ID: {n}\nTitle: {title}\nURL: {url}\nContent: {text}\n\n",
        "Title: {title}\nSource ID: {n}\nLink: {url}\nText: {text}\n\n",
        "### Passage {n}\n**Title:** {title}\n**URL:** {url}\n\n{text}\n\n",
        "Title: {title}\n\n{text}\n\nSource: [[{n}]]({url})\n\n",
        "[{n}] {title} ({url})\n{text}\n\n",
        "[{n}] [{title}]({url})\n{text}\n\n",
        "{n}. {title}\nURL: {url}\n{text}\n\n",
        "{\"document\": {n}, \"title\": \"{title}\", \"url\": \"{url}\", \"content\": {json}}\n",
        "{\"text\": {json}, \"metadata\": {\"title\": \"{title}\", \"source\": \"{url}\"}}\n",
    ];

    public static TheoryData<string> Bare =>
    [
        "Document[{n}]: {text}\n\n",
        "[webpage {n} begin]\n{text}\n[webpage {n} end]\n",
        "[[citation:{n}]] {text}\n\n",
        "Fundstelle {n}: {text}\n\n",
        "स्रोत {n}: {text}\n\n",
        "Document n° {n} : {text}\n\n",
        "资料{n}：{text}\n\n",
        "Reference [{n}]: {text} ",
        "[{n}] {text}\n\n",
        "[{n}]\n{text}\n\n",
        "{n}. {text}\n\n",
    ];

    [Theory]
    [MemberData(nameof(Described))]
    public void Entry_gives_its_passage_title_and_url(string entry)
    {
        var cited = Ask($"{Rule}\n\n{List(Pages, entry)}", "A [1]. B [2]. C [3].").Cited;

        Assert.Equal(Pages, cited.Select(record => new Page(record.Title!, record.Url!, record.CitedText!)));
        Assert.All(cited, record => Assert.Equal(("inferred", Verdict.Resolved), (record.Type, record.Verdict)));
    }

    [Theory]
    [MemberData(nameof(Described))]
    [MemberData(nameof(Bare))]
    public void Passages_own_lists_tags_and_brackets_neither_start_nor_end_a_source(string entry)
    {
        var random = new Random(entry.Length);
        for (var round = 0; round < 40; round++)
        {
            var pages = Array.ConvertAll(Pages, page => page with { Text = page.Text + Untidiness[random.Next(Untidiness.Length)] });
            var list = List(pages, entry);
            string[] prompts = [$"{Rule}\n\nSources:\n{list}", $"{Rule}\n<context>\n{list}</context>\nHow?", $"{Rule}\n\n{list}\n\nQuestion: How?\nAnswer:"];

            var cited = Ask(prompts[round % prompts.Length], "A [1]. B [2]. C [3].").Cited;

            Assert.Equal(pages.Select(page => page.Text), cited.Select(record => record.CitedText));
        }
    }

    [Theory]
    [InlineData("ID: {n}\n{text}\n\n", 0, "[ID:1]", "1")]
    [InlineData("[{n}]:Name:{title} Description:{text}\n\n", 81, "[82]", "82")]
    [InlineData("[{n}]({url}): {text}\n", 1, "[2]", "2")]
    [InlineData("[Page no. {n}] \"{text}\"\n\n", 14, "[Page no. 15]", "15")]
    [InlineData("user guide {title}.pdf#page={n}: {text}\n", 1, "[user guide Warranty.pdf#page=2]", "user guide Warranty.pdf#page=2")]
    [InlineData("key-7f{n}a: {text}\n\n", 1, "[key-7f2a]", "key-7f2a")]
    [InlineData("\"\"\"source_title: {title}, source_id: c41e{n}\n{text}\"\"\"\n", 1, "[c41e2]", "c41e2")]
    [InlineData("{'id': 'note:a{n}b9', 'matches': ['{text}']}\n", 1, "[note:a2b9]", "note:a2b9")]
    [InlineData("<file path=\"src/{title}.md\">{text}</file>\n", 1, "[repo::src/Warranty.md:1-6]", "src/Warranty.md")]
    public void Ids_can_start_anywhere_or_be_names(string entry, int first, string marker, string id)
    {
        var record = Assert.Single(Ask($"Cite what you use.\n\nContext:\n{List(Pages, entry, first)}", $"It lasts {marker}.").Cited);

        Assert.Equal((id, Pages[1].Text), (record.ReferenceId, record.CitedText));
    }

    [Theory]
    [InlineData("{text}\nSource: {title}.pdf\n\n", "[Descaling.pdf]", "[Filters.pdf]")]
    [InlineData("{text}\n[Source {n}]\n\n", "[1]", "[3]")]
    [InlineData("{text}\nSource: {title}\nURL: {url}\n\n", "[1]", "[3]")]
    public void Name_under_a_passage_belongs_to_that_passage(string entry, string first, string last) => Assert.All(
        ["", "What should I do?", "That is all that was found."],
        ending => Assert.Equal(
            [Pages[0].Text, Pages[2].Text],
            Ask($"{Rule}\n\n{List(Pages, entry)}{ending}", $"So {first}. And so {last}.").Cited.Select(record => record.CitedText)));

    [Fact]
    public void Ids_can_have_gaps() => Assert.Equal(
        Pages[2].Text,
        Assert.Single(Ask($"{Rule}\n{List(Pages[..2], "[{n}] {text}\n")}[5] {Pages[2].Text}", "So [5].").Cited).CitedText);

    [Theory]
    [InlineData("Answer these from the context:\n1. How often should I descale the kettle at home?\n2. How long does its warranty last in all?")]
    [InlineData("[1] looks out of date to me, so check the others.")]
    [InlineData("Source 1: is that really so in all the countries that you serve?")]
    [InlineData("Document 1: I have read that one, and it does not help.")]
    public void Users_own_words_do_not_replace_the_list(string message) => Assert.Equal(
        [Pages[0].Text, Pages[1].Text],
        Ask([("system", Prompt), ("user", message)], "So [1]. And so [2].").Cited.Select(record => record.CitedText));

    [Fact]
    public void Table_row_runs_on_to_the_next_id_and_a_marker_can_name_its_table()
    {
        const string Prompt = """
            Cite records like this: [Data: Sources (1, 2); Entities (3)].

            -----Entities-----
            id|entity|description
            7|KETTLE|A jug that boils water by electricity.

            -----Sources-----
            id|text
            7|Prices this year
            Steel: 40 euros

            Glass costs more.
            9|The lid opens with one hand.
            """;

        var cited = Ask(Prompt, "It is cheap [Data: Sources (7, 9); Entities (7)].").Cited;

        string[] expected = ["Prices this year\nSteel: 40 euros\n\nGlass costs more.", "The lid opens with one hand.", "A jug that boils water by electricity."];
        Assert.Equal(expected, cited.Select(record => record.CitedText));
    }

    [Fact]
    public void List_is_found_inside_a_tools_json_whatever_wraps_it()
    {
        var items = List(Pages, "{\"id\":\"k{n}x9\",\"url\":\"{url}\",\"text\":{json}},").TrimEnd(',');
        string[] results = [$$"""{"items":[{{items}}],"images":[]}""", $$"""{"output":{{Wire.Quote($"[{items}]")}}}"""];

        Assert.All(results, result => Assert.Equal(Pages[1].Url, Assert.Single(Ask([("system", Rule), ("tool", result)], "So [k2x9].").Cited).Url));
    }

    [Theory]
    [InlineData("Context: [", "Document(metadata={'source': '{url}'}, page_content='{text}'), ", "]")]
    [InlineData("Source: [", "{\"url\": \"{url}\", \"text\": {json}}, ", "]")]
    [InlineData("Documents: ", "<doc url=\"{url}\">{text}</doc>", "")]
    public void List_can_start_on_the_line_of_its_heading(string heading, string entry, string end) =>
        Assert.Equal(Pages[1].Url, Assert.Single(Ask($"{Rule}\n{heading}{List(Pages, entry)}{end}", "So [2].").Cited).Url);

    [Fact]
    public void Entries_with_one_id_are_chunks_of_one_source()
    {
        var record = Assert.Single(Ask($"{Rule}\n{List(Pages[..2], "<source id=\"1\">{text}</source>\n")}", "So [1].").Cited);

        Assert.Equal($"{Pages[0].Text}\n\n{Pages[1].Text}", record.CitedText);
    }

    [Fact]
    public void Latest_turns_list_wins()
    {
        (string, string) Turn(Range pages) => ("user", $"{List(Pages[pages], "Source {n}: {text}\n\n")}Question: Why?");

        var replay = Ask([("system", Rule), Turn(..2), ("assistant", "So [1]."), Turn(2..)], "So [1].");

        Assert.Equal(Pages[2].Text, Assert.Single(replay.Cited).CitedText);
    }

    [Theory]
    [InlineData("Source {n}:\n{text}\n\n")]
    [InlineData("[{n}] Title: {title} Text: {text}\n")]
    public void Worked_example_is_not_the_list(string entry)
    {
        var example = $"For example:\n{List(Pages, entry)}Question: How long?\nAnswer: Two years [2].";

        var replay = Ask($"{Rule} {example}\n\nNow your turn.\nReferences:\n{List(Pages[2..], entry)}Question: How?\nAnswer:", "By hand [1]. Soon [3].");

        Assert.Equal(("1 resolved, 3 unknown_source", Pages[2].Text), (replay.Verdicts(), replay.Cited[0].CitedText));
    }

    [Theory]
    [InlineData("Rules:\n1. Be brief in everything that you say.\n2. Never guess at anything that you do not know.")]
    [InlineData("Notes on sources:\n- Write [1], never SOURCE_1.")]
    [InlineData("Each result has the form\n[webpage X begin] and so on.")]
    public void Instructions_that_look_like_a_list_do_not_replace_it(string instructions) => Assert.All(
        [$"{instructions}\n\n{Prompt}", $"{Prompt}Question: How?\n\n{instructions}"],
        prompt => Assert.Equal(Pages[0].Text, Assert.Single(Ask(prompt, "So [1].").Cited).CitedText));

    [Fact]
    public void Search_that_runs_out_between_messages_is_no_fault()
    {
        var replay = Ask([.. Enumerable.Repeat(("user", Prompt), 3000)], "So [1].");

        Assert.Equal("1 resolved", replay.Verdicts());
    }

    [Fact]
    public void Hundreds_of_sources_are_read_behind_a_text_that_uses_up_the_search()
    {
        var noise = string.Concat(Enumerable.Repeat("Sources:\n[1] a\n[2] b\n<doc id=\"1\">[{\"id\":", 20_000));
        var list = List(Enumerable.Repeat(Pages[0], 500), "Source {n}:\nTitle: {title}\nURL: {url}\n{text}\n\n");

        var replay = Ask([("user", noise), ("user", $"{Rule}\n{list}")], "So [source 500]. And so [source 501].");

        Assert.Equal("500 resolved", replay.Verdicts());
        Assert.Contains(replay.Notes, note => note.Contains("only a part of it was searched"));
    }
}
