namespace Citations.Core.Tests.Rewriting;

public class LinksModeTests
{
    private static readonly string Sources = Wire.Declare("a", "Alpha", "https://a.test") + Wire.Declare("b", "Beta", "https://b.test") + Wire.Declare("c", "Gamma");

    [Theory]
    [InlineData("X⟦cite¦b⟧ Y⟦cite¦a¦b⟧", "X[[1]](https://b.test) Y[[2]](https://a.test)[[1]](https://b.test)")]
    [InlineData("X⟦cite¦c⟧ Y⟦cite¦a⟧", "X[1] Y[[2]](https://a.test)\n\nSources:\n- [1] Gamma")]
    [InlineData("X⟦cite¦nobody⟧ Y⟦cite¦a⟧", "X Y[[1]](https://a.test)")]
    [InlineData("Yes!⟦cite¦a⟧", "Yes! [[1]](https://a.test)")]
    [InlineData("At https://x.test/p⟦cite¦a⟧", "At https://x.test/p [[1]](https://a.test)")]
    [InlineData("[the report⟦cite¦a⟧](https://x.test)", "[the report](https://x.test)\n\nSources:\n- [[1]](https://a.test) Alpha")]
    [InlineData("`x⟦cite¦a⟧`", "`x`\n\nSources:\n- [[1]](https://a.test) Alpha")]
    [InlineData("```\nx⟦cite¦a⟧", "```\nx")]
    public void Markers_become_numbered_links(string text, string expected) => Assert.Equal(expected, Linked(text, new()));

    [Theory]
    [InlineData(FooterMode.Never, "X[[1]](https://a.test)[2]")]
    [InlineData(FooterMode.Always, "X[[1]](https://a.test)[2]\n\nSources:\n- [[1]](https://a.test) Alpha\n- [2] Gamma")]
    public void Footer_follows_the_setting(FooterMode footer, string expected) => Assert.Equal(expected, Linked("X⟦cite¦a¦c⟧", new() { Footer = footer }));

    [Fact]
    public void Url_template_serves_only_sources_without_a_url_that_are_not_invented()
    {
        var links = new LinkOptions { UrlTemplate = "https://kb.test/{id}#{locator}" };

        Assert.Equal("X[[1]](https://a.test)[[2]](https://kb.test/c#L1-L2)[[2]](https://kb.test/c)", Linked("X⟦cite¦a¦c¦L1-L2⟧⟦cite¦c¦nobody⟧", links));
    }

    [Fact]
    public void Titles_and_urls_stay_text()
    {
        var sources = Wire.Declare("a", "A](https://evil.test) <b>{url}*", "https://a.test/X_(y)?q=<a b>") + Wire.Declare("j", "Script", "javascript:alert(1)");

        var text = Linked("X⟦cite¦a¦j⟧", new() { Template = "[{title}]({url})" }, sources);

        Assert.Equal(@"X[A\]\(https://evil.test\) &lt;b&gt;{url}\*](https://a.test/X_%28y%29?q=%3Ca%20b%3E)[2]" + "\n\nSources:\n- [2] Script", text);
    }

    [Fact]
    public void Bracketed_numbers_become_links_with_the_providers_numbers()
    {
        var body = ChatWire.Body("A[2][1]", ChatWire.SourceList("https://a.test/X_(y)", "https://b.test"));

        Assert.Equal("A[[2]](https://b.test)[[1]](https://a.test/X_%28y%29)", Replay.Of(Wire.Chat, CitationMode.Links, body).Text);
    }

    private static string Linked(string text, LinkOptions links, string? sources = null)
    {
        var options = new CitationOptions { Mode = CitationMode.Links, Links = links };
        var texts = Wire.WithAllSources.SelectMany(wire => new[] { wire.Stream(text), wire.Plain(text) }.Select(body => Replay.Of(wire, options, body, wire.Request(sources ?? Sources)).Text));
        return Assert.Single(texts.Distinct());
    }
}
