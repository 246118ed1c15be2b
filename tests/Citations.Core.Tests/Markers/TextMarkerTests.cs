namespace Citations.Core.Tests.Markers;

/// <summary>The syntaxes that are made of ordinary characters, and so must leave code and links alone.</summary>
public class TextMarkerTests
{
    private static readonly string TwoSources = ChatWire.SourceList("https://a.test/X_(y)", "https://b.test");

    [Theory]
    [InlineData("A[[1]](https://a.test/X_(y)).", "A.", "https://a.test/X_(y)")]
    [InlineData("Wow![[7]](https://c.test)", "Wow!", "https://c.test")]
    [InlineData("A ([c.test](https://www.c.test/p?utm_source=openai)).", "A .", "https://www.c.test/p?utm_source=openai")]
    [InlineData("A ([c.test](https://c.test/1), [d.test](https://d.test/2))", "A ", "https://c.test/1 https://d.test/2")]
    [InlineData("See[1]", "See", "https://a.test/X_(y)")]
    [InlineData("A[1][2].", "A.", "https://a.test/X_(y) https://b.test")]
    [InlineData("a [2].\n\nif x:\n    y", "a .\n\nif x:\n    y", "https://b.test")]
    [InlineData("`x[1]` and[2]", "`x[1]` and", "https://b.test")]
    [InlineData("```\nx[1]\n```\nSee[2]", "```\nx[1]\n```\nSee", "https://b.test")]
    [InlineData("A stray ` here.\n\nSee[2]", "A stray ` here.\n\nSee", "https://b.test")]
    [InlineData("- item\n\n    more[2]", "- item\n\n    more", "https://b.test")]
    [InlineData("<think>[1] ⟦cite¦x⟧</think>So[2]", "<think>[1] ⟦cite¦x⟧</think>So", "https://b.test")]
    [InlineData("```\ns = '\n    ```\n- ```\n'\na[1]\n```\nSee[2]", "```\ns = '\n    ```\n- ```\n'\na[1]\n```\nSee", "https://b.test")]
    [InlineData("A 5` pipe.\n- next[2]", "A 5` pipe.\n- next", "https://b.test")]
    [InlineData("A【5:0†source】B", "AB", "")]
    public void Marker_is_removed_and_nothing_else(string text, string expected, string urls)
    {
        var replay = OneCharacterAtATime(text, CitationMode.Strip);

        Assert.Equal(Wire.Marked(expected), replay.Text);
        Assert.NotEmpty(replay.Cited);
        Assert.Equal(urls, string.Join(' ', replay.Cited.Select(record => record.Url)));
    }

    [Theory]
    [InlineData("```py\nprint(arr[1])\n```")]
    [InlineData("```\nnever closed arr[1] [[1]](https://a.test)")]
    [InlineData("~~~\n```\narr[1]\n~~~")]
    [InlineData("````\n```\narr[1]\n```\n````")]
    [InlineData("1. Run:\n   ```\n   arr[1]\n   ```")]
    [InlineData("Use `arr[1]` or ``a`[2]``.")]
    [InlineData("Code:\n\n    arr[1]\n    arr[2]")]
    [InlineData("[0] [3] [2024] [01] [1](https://x.test) \\[1]")]
    [InlineData("[see [1] here](https://x.test/a[1]) [label][1]")]
    [InlineData("# Heading\n    x = a[1]")]
    [InlineData("1. Run:\n\n        x = a[1]")]
    [InlineData("> Code:\n>\n>     y = a[1]")]
    [InlineData("> ```\n> a[1]\n> ```")]
    [InlineData("[1][ref] https://x.test/?a[1]&b $x[1]$")]
    [InlineData("[1]: https://x.test")]
    [InlineData("![chart](https://a.test/c.png) ![[1]](https://a.test/c.png)")]
    [InlineData("[[1]](./x) [[1]](javascript:alert(1)) [[a]](https://a.test)")]
    [InlineData("([the docs](https://c.test)) ([d.test](https://c.test))")]
    [InlineData("【重要】【1】")]
    [InlineData("Cut off [[1]](https://a.te")]
    public void Code_links_and_look_alikes_are_left_alone(string text)
    {
        foreach (var mode in new[] { CitationMode.Strip, CitationMode.Links })
        {
            var replay = OneCharacterAtATime(text, mode);

            Assert.Equal(text, replay.Text);
            Assert.Empty(replay.Cited);
        }
    }

    [Fact]
    public void Host_links_are_ordinary_links_unless_the_response_searched_the_web()
    {
        const string Text = "See ([a.test](https://a.test/x)).";

        Assert.Equal(Text, Replay.Of(Wire.Responses, CitationMode.Strip, Wire.Responses.Stream(Text)).Text);
        Assert.Equal("See .", Replay.Of(Wire.Responses, CitationMode.Strip, Wire.Responses.Stream(Text), Wire.Responses.Request(more: ResponsesWire.WebSearch)).Text);
    }

    [Fact]
    public void Bracketed_numbers_are_text_without_a_source_list()
    {
        var body = Wire.Chat.Stream("See [1", "] and [2].");

        var replay = Replay.Of(Wire.Chat, CitationMode.Links, body);

        Assert.Equal(body, replay.Body);
        Assert.Empty(replay.Records);
    }

    [Fact]
    public void Json_output_is_never_edited()
    {
        var body = ChatWire.Start + ChatWire.Say("""{"ids":[1],"note":"⟦cite¦x⟧ [[1]](https://a.test)"}""", TwoSources) + ChatWire.End;

        var replay = Replay.Of(Wire.Chat, CitationMode.Links, body, Wire.Chat.Request(more: ""","response_format":{"type":"json_object"}"""));

        Assert.Equal(body, replay.Body);
    }

    private static Replay OneCharacterAtATime(string text, CitationMode mode) =>
        Replay.Of(Wire.Chat, mode, string.Concat(text.Select(character => ChatWire.Say(character.ToString(), TwoSources))) + ChatWire.End);
}
