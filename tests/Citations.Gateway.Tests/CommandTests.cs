using System.Text;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

public sealed class CommandTests : IDisposable
{
    private static readonly string Response = Wire.Chat.Stream("Né.⟦ci", "te¦a⟧");

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Extract_prints_records_and_writes_what_a_client_would_get()
    {
        var request = _folder.Write("request.json", Wire.Chat.Request(Wire.Declare("a", url: "https://a.test")));

        var result = await CommandResult.OfAsync(["extract", "-", "--request", request, "--mode", "links", "--output", _folder.PathTo("out")], input: Encoding.UTF8.GetBytes(Response));

        Assert.Equal((0, "https://a.test"), (result.ExitCode, Assert.Single(result.Records).Url));
        Assert.Equal("Né.[[1]](https://a.test)", ClientView.Of("openai-chat", File.ReadAllBytes(_folder.PathTo("out"))).Text);
    }

    [Fact]
    public async Task Extract_prepares_the_request_as_its_route_would_and_catches_an_invented_id()
    {
        var config = _folder.Write("g.yaml", "routes: { r: { path: /, upstream: \"https://a.test\", prepare: { documents: true } } }");
        var request = _folder.Write("request.json", $$"""{"messages":[{"role":"user","content":[{{Documents.Text("Tea is hot.")}}]}]}""");

        var result = await CommandResult.OfAsync(["extract", _folder.Write("saved", Wire.Chat.Stream("Hot.⟦cite¦block1¦block2⟧")), "--request", request, "-c", config]);

        Assert.Equal([(Verdict.Resolved, "Tea is hot."), (Verdict.UnknownSource, null)], result.Records.Select(record => (record.Verdict, record.CitedText)));
    }

    [Fact]
    public async Task Extract_reads_a_saved_response_however_it_was_saved()
    {
        foreach (var text in new[] { Response, Wire.Chat.Plain("Né.⟦cite¦a⟧") })
        {
            byte[][] files =
            [
                [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n"))],
                [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
                Encoding.UTF8.GetBytes(text.Replace("choices", "CHOICES").Replace("content", "Content").TrimEnd()),
            ];
            foreach (var file in files)
            {
                Assert.Equal("Né.", Assert.Single((await CommandResult.OfAsync(["extract", _folder.Write("saved", file)])).Records).ClaimText);
            }
        }
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("hello", "nothing in it could be read")]
    [InlineData("{\"choices\":[", "nothing in it could be read")]
    public async Task Extract_says_when_a_file_is_not_a_response(string content, string message)
    {
        var result = await CommandResult.OfAsync(["extract", _folder.Write("saved", content)]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, result.Error);
    }

    [Theory]
    [InlineData("extract missing.sse", "missing.sse: no such file.")]
    [InlineData("extract x --mode link", "--mode: \"link\" is not a mode. Did you mean \"links\"?")]
    [InlineData("--config missing.yaml", "missing.yaml: no such file.")]
    [InlineData("serve --upstream nowhere", "--upstream: routes.default.upstream: is not an http or https URL.")]
    [InlineData("serv", "'serv'")]
    public async Task Bad_argument_gives_a_message_and_no_stack_trace(string args, string message)
    {
        var result = await CommandResult.OfAsync(args.Split(' '));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, result.Error);
        Assert.DoesNotContain("   at ", result.Error);
    }

    [Fact]
    public async Task Busy_port_is_named_with_its_setting()
    {
        using var other = new ScriptedUpstream();

        var result = await CommandResult.OfAsync(["serve", "--upstream", other.Url, "--listen", other.Url], GatewayFixture.OnFreePorts(_folder));

        Assert.Equal(1, result.ExitCode);
        Assert.Matches($"^Cannot listen on {other.Url}: .+ set listen to another address.$", result.Error.TrimEnd());
    }

    [Fact]
    public async Task Demo_shows_text_before_and_after_and_the_records()
    {
        var result = await CommandResult.OfAsync(["demo"], GatewayFixture.OnFreePorts(_folder));

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("before  Returns are free for 30 days.⟦cite¦turn0file0¦L1⟧", result.Output);
        Assert.Contains("after   Returns are free for 30 days.[[1]](https://shop.example/returns)", result.Output);
        Assert.Contains("\"verdict\": \"unknown_source\"", result.Output);
        Assert.Contains("\"verdict\": \"mismatch\"", result.Output);
    }
}
