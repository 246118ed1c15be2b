using System.Text.Json.Nodes;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>What a person with a RAG app sees of the program.</summary>
public sealed class RagAppTests : IDisposable
{
    private const string Prompt = """
        Rules:
        1. Cite the sources like this: [1].
        2. Never guess at anything.

        Source 1: Descale the kettle with citric acid once a month.

        Source 2: The warranty lasts two years from the day of sale.
        """;

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Marker_that_was_not_read_is_in_the_metric_and_in_the_exchanges_notes()
    {
        using var provider = new MockProvider();
        provider.Answer("/chat/completions", Wire.Chat.Stream("It lasts [guide.pdf]."));
        await using var gateway = await GatewayProcess.ServeAsync(_folder, GatewayFixture.RoutePerMode(provider.Url));

        using var client = await (await gateway.SendAsync("/strip/chat/completions", Wire.Chat.Request(Prompt))).ReadToEndAsync();

        var id = client.Response.Headers.GetValues("Citations-Exchange-Id").Single();
        var notes = JsonNode.Parse(await gateway.Admin.GetStringAsync($"/v1/exchanges/{id}"))!["notes"]!.AsArray().GetValues<string>();
        Assert.Collection(notes, note => Assert.Contains("\"[guide.pdf]\" was left", note), note => Assert.Contains("cited none", note));
        var metrics = await gateway.Admin.GetStringAsync("/metrics");
        Assert.Matches(@"citations_unread_total\{[^}]*reason=""unmatched_marker""[^}]*\} 1\b", metrics);
        Assert.Matches(@"citations_sourced_answers_total\{[^}]*cited=""false""[^}]*\} 1\b", metrics);
    }

    [Fact]
    public async Task Explain_names_the_lists_and_gives_a_reason_for_each_marker()
    {
        var result = await ExtractAsync("It lasts [2], says x[1].", "--explain");

        Assert.Equal("2", Assert.Single(result.Records).ReferenceId);
        Assert.Contains("Sources: 2 entries (labelled)", result.Error);
        Assert.Contains("Taken: \"[2]\" at 9, because 2 is a listed source.", result.Error);
        Assert.Contains("Left: \"[1]\" at 20, because it reads as a subscript.", result.Error);
    }

    [Theory]
    [InlineData("record", "It lasts [2].", 1)]
    [InlineData("edit", "It lasts .", 1)]
    [InlineData("off", "It lasts [2].", 0)]
    public async Task Inferred_flag_chooses_what_becomes_of_the_markers(string inferred, string text, int records)
    {
        var result = await ExtractAsync("It lasts [2].", "--mode", "strip", "--inferred", inferred, "--output", _folder.PathTo("out"));

        Assert.Equal((text, records), (ClientView.Of("openai-chat", File.ReadAllBytes(_folder.PathTo("out"))).Text, result.Records.Count));
    }

    [Theory]
    [InlineData("sources", "Doc {id}", "{text}")]
    [InlineData("sources", "Doc {id}: {txt}", "{txt}")]
    [InlineData("sources", "{text} ({id})", "starts with {text}")]
    [InlineData("markers", "{id}]", "starts with a placeholder")]
    [InlineData("markers", "[{id}{quote}]", "between")]
    public async Task Check_explains_a_template_that_cannot_be_used(string section, string form, string explanation)
    {
        var config = _folder.Write("g.yaml", $$"""routes: { r: { path: /, upstream: "https://a.test", {{section}}: { forms: ["{{form}}"] } } }""");

        var result = await CommandResult.OfAsync(["check", "--config", config]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"routes.r.{section}.forms", result.Error);
        Assert.Contains(explanation, result.Error.Replace(form, ""));
    }

    [Fact]
    public async Task Readme_shows_what_the_demos_first_scene_gives()
    {
        var readme = File.ReadAllText(Repository.PathTo("README.md"));
        var shown = readme.Split("```json\n")[1].Split("```")[0].Replace("}\n{", "},{");

        var scene = (await CommandResult.OfAsync(["demo"], GatewayFixture.OnFreePorts(_folder))).Output.Split("\n\nThe same app")[0];

        Assert.All(scene.Split("  prompt  ")[1].Split("  before  ")[0].Split('\n'), line => Assert.Contains(line.Trim(), readme));
        var records = scene.Split("  record  ").Skip(1).Select(line => JsonNode.Parse(line)!.AsObject()).ToList();
        records.ForEach(record => record.Remove("role"));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse($"[{shown}]"), new JsonArray([.. records])), scene);
    }

    [Fact]
    public async Task Readmes_request_leads_to_its_answers_page_and_records()
    {
        var request = File.ReadAllText(Repository.PathTo("README.md")).Split(" -d '")[1].Split('\'')[0];
        await using var demo = await GatewayProcess.StartAsync(_folder, ["demo"]);

        var client = await (await demo.SendAsync("/v1/chat/completions", request)).ReadToEndAsync();

        var id = client.Response.Headers.GetValues("Citations-Exchange-Id").Single();
        var records = JsonNode.Parse(await demo.Admin.GetStringAsync($"/v1/citations?order=oldest&exchange_id={id}"))!["data"]!.AsArray();
        Assert.Equal(["resolved", "unknown_source"], records.Select(record => (string?)record!["verdict"]));
        Assert.Contains("<html", await demo.Admin.GetStringAsync($"/exchanges/{id}"));
    }

    private Task<CommandResult> ExtractAsync(string answer, params string[] flags) => CommandResult.OfAsync(
        ["extract", _folder.Write("saved", Wire.Chat.Stream(answer)), "--request", _folder.Write("request.json", Wire.Chat.Request(Prompt)), .. flags]);
}
