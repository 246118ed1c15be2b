using System.Text;

namespace Citations.Core.Tests.Preparing;

public class IncludeSourcesTests
{
    private const string Web = "\"web_search_call.action.sources\"";

    [Theory]
    [InlineData("""{"tools":[{"type":"web_search_preview"}]}""", $$"""{"tools":[{"type":"web_search_preview"}],"include":[{{Web}}]}""")]
    [InlineData("""{"include":["x"],"tools":[{"type":"file_search"}]}""", """{"include":["x","file_search_call.results"],"tools":[{"type":"file_search"}]}""")]
    [InlineData("""{"include":null,"tools":[{"type":"web_search"}]}""", $$"""{"include":[{{Web}}],"tools":[{"type":"web_search"}]}""")]
    [InlineData($$"""{"include":[{{Web}}],"tools":[{"type":"web_search"}]}""", null)]
    [InlineData("""{"tools":[{"type":"function"}]}""", null)]
    public void Request_asks_each_of_its_searches_for_its_list(string request, string? expected) =>
        Assert.Equal(expected ?? request, Upstream(request, new() { IncludeSources = true }));

    [Fact]
    public void Both_settings_share_one_list() => Assert.EndsWith(
        $$""" "include":["no_inline_citations",{{Web}}]}""".Trim(),
        Upstream(Wire.Responses.Request(more: ResponsesWire.WebSearch), new() { IncludeSources = true, InlineLinks = false }));

    [Theory]
    [InlineData(ResponsesWire.WebSearch, false, true)]
    [InlineData(ResponsesWire.WebSearch, true, false)]
    [InlineData($"{ResponsesWire.WebSearch},\"include\":[{Web}]", false, false)]
    [InlineData("", false, false)]
    public void Verdict_names_the_setting_only_where_it_would_help(string more, bool isOn, bool isNamed)
    {
        var options = new CitationOptions { Prepare = new() { IncludeSources = isOn } };
        var response = ResponsesWire.Body("Hot.", ResponsesWire.UrlCitation("https://a.test", 0, 4));

        var record = Replay.Of(Wire.Responses, options, response, Wire.Responses.Request(more: more)).Records.Single();

        Assert.Equal((Verdict.Unchecked, isNamed), (record.Verdict, record.VerdictDetail!.Contains("prepare.includeSources")));
    }

    private static string Upstream(string request, PrepareOptions prepare)
    {
        using var exchange = new Exchange(new() { Prepare = prepare }, new() { Path = Wire.Responses.Path }, Encoding.UTF8.GetBytes(request), _ => { });
        return Encoding.UTF8.GetString(exchange.UpstreamRequest.Span);
    }
}
