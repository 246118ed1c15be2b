using System.Text;
using System.Text.Json.Nodes;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>The support check and its judge, as the program's users meet them.</summary>
public sealed class SupportTests : IDisposable
{
    private const string Pair = $$"""{"claim":"The warranty lasts five years.","passage":"{{MockJudge.Warranty}}" """;

    private readonly TemporaryFolder _folder = new();
    private readonly ScriptedUpstream _provider = new();
    private readonly ScriptedUpstream _judge = new();
    private readonly Receiver _receiver = new();

    public SupportTests() => _provider.Serve(call => call.RespondAsync(Wire.Chat.Stream("Descale it with citric acid", " every month [", "2].")));

    private string WithJudge => $$"""
        log: { level: trace }
        routes:
          r: { path: /, upstream: "{{_provider.Url}}", support: { judge: { url: "{{_judge.Url}}/v1", model: small, apiKey: CANARY } } }
        sinks:
          hook: { type: webhook, url: "{{_receiver.Url}}" }
        """;

    public void Dispose()
    {
        _receiver.Dispose();
        _judge.Dispose();
        _provider.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Swapped_marker_is_in_the_filter_the_export_the_metric_and_the_event()
    {
        await using var gateway = await GatewayProcess.ServeAsync(
            _folder, GatewayFixture.RoutePerMode(_provider.Url), ("OTEL_EXPORTER_OTLP_LOGS_ENDPOINT", _receiver.Url), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"));

        await (await gateway.SendAsync("/observe/chat/completions", MockJudge.Request)).ReadToEndAsync();

        var record = Assert.Single(await GatewayFixture.RecordsAsync(gateway.Admin, "support=unsupported"));
        Assert.Equal((Verdict.Resolved, "2", "1"), (record.Verdict, record.ReferenceId, record.BetterReferenceId));
        Assert.Empty(await GatewayFixture.RecordsAsync(gateway.Admin, "support=matches"));
        Assert.Matches(@",""unsupported"",0\.\d+,""lexical"",", await gateway.Admin.GetStringAsync("/v1/citations/export?format=csv"));
        Assert.Matches(@"citations_support_total\{[^}]*by=""lexical"",route=""observe"",support=""unsupported""\} 1\b", await gateway.Admin.GetStringAsync("/metrics"));

        await gateway.TerminateAsync();
        await gateway.ExitCodeAsync();
        var logs = _receiver.Accepted.SelectMany(export => Protobuf.Fields(export.Body, 1, 2, 2));
        var result = Assert.Single(logs, log => Protobuf.Fields(log, 12).Any(name => name.AsSpan().SequenceEqual("gen_ai.evaluation.result"u8)));
        Assert.Matches("(?s)citation_support.*score.value.*score.label.*unsupported.*gen_ai.response.id.*chatcmpl-1", Encoding.Latin1.GetString(result));
        Assert.DoesNotContain("gen_ai", gateway.Output);
    }

    [Fact]
    public async Task Kill_while_the_judge_thinks_loses_no_record_and_its_key_is_never_logged()
    {
        await using var doomed = await GatewayProcess.ServeAsync(_folder, WithJudge);
        await (await doomed.SendAsync("/chat/completions", MockJudge.Request)).ReadToEndAsync();
        await _judge.NextAsync();
        var stored = Assert.Single(await GatewayFixture.RecordsAsync(doomed.Admin));
        await doomed.KillAsync();
        Assert.Empty(_receiver.Accepted);

        _judge.Serve(call => call.RespondAsync("bad key CANARY", 401));
        await using var survivor = await GatewayProcess.ServeAsync(_folder, WithJudge);
        await Eventually.True(() => _receiver.WebhookRecords.Count == 1);
        await (await survivor.SendAsync("/chat/completions", MockJudge.Request)).ReadToEndAsync();
        await Eventually.True(() => survivor.Output.Contains("it answered 401"));

        Assert.Equal(("lexical", stored), (stored.SupportBy, _receiver.WebhookRecords[0]));
        Assert.DoesNotContain("CANARY", doomed.Output + survivor.Output);
    }

    [Theory]
    [InlineData("record: { content: none }, support: { judge: { url: 'http://a.test', model: m } }", "record.content is none")]
    [InlineData("support: { enabled: false, judge: { url: 'http://a.test', model: m } }", "support.enabled is false")]
    [InlineData("support: { judge: { model: m } }", "support.judge.url: is required")]
    [InlineData("support: { judge: { url: 'http://a.test' } }", "support.judge.model: is required")]
    [InlineData("support: { judge: { url: 'http://a.test', model: m, sample: 2 } }", "from 0 to 1")]
    [InlineData("support: { judge: { url: 'http://a.test', model: m, style: minichek } }", "Did you mean \"minicheck\"?")]
    public async Task Check_refuses_a_judge_that_cannot_be_used(string settings, string explanation)
    {
        var result = await CommandResult.OfAsync(["check", "-c", _folder.Write("g.yaml", $"routes: {{ r: {{ path: /, upstream: 'http://a.test', {settings} }} }}")]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(explanation, result.Error);
    }

    [Fact]
    public async Task Score_prints_each_line_with_its_result_and_the_figures()
    {
        var good = Pair.Replace("five", "2");
        var input = $"{Pair},\"label\":\"unsupported\",\"n\":1.50,\"support\":\"old\"}}\r\n\r\n{good},\"label\":\"unsupported\"}}\n{good},\"label\":\"supported\"}}";

        var result = await CommandResult.OfAsync(["score", "-"], input: Encoding.UTF8.GetBytes(input));

        Assert.Equal(["unsupported", "matches", "matches"], Lines(result).Select(line => (string?)line["support"]));
        Assert.Contains("\"n\":1.50,\"support\":\"unsupported\"", result.Output);
        Assert.Equal(
            (0, "standard input: 3 labelled, balanced accuracy 75.0%, flag recall 50.0%, flag false rate 0.0%"), (result.ExitCode, result.Error.TrimEnd()));
    }

    [Fact]
    public async Task Score_names_each_bad_line_and_keeps_it()
    {
        var file = _folder.Write("pairs.jsonl", $"oops\n{{\"claim\":\"A\"}}\n{Pair},\"label\":\"yes\"}}\n");

        var result = await CommandResult.OfAsync(["score", _folder.Path]);

        Assert.Equal(1, result.ExitCode);
        Assert.Matches("^oops\\s+{\"claim\":\"A\"}\\s+{.*\"support\":\"unsupported\"", result.Output);
        Assert.All(["1: this is not a JSON object", "2: passage: is required", "3: label: must be"], problem => Assert.Contains($"{file}:{problem}", result.Error));
    }

    [Fact]
    public async Task Score_asks_a_routes_judge_and_keeps_the_order()
    {
        var file = _folder.Write("pairs.jsonl", $"{Pair}}}\n{Pair.Replace("five", "six")}}}");
        var scoring = CommandResult.OfAsync(["score", file, "--config", _folder.Write("g.yaml", WithJudge), "--route", "r"]);
        var calls = new[] { await _judge.NextAsync(), await _judge.NextAsync() }.ToDictionary(call => call.BodyText.Contains("six"));

        await calls[true].SayAsync("Yes");
        await calls[false].SayAsync("Perhaps");

        Assert.Equal(["lexical", "small"], Lines(await scoring).Select(line => (string?)line["support_by"]));
        Assert.Contains("no answer for 1 of the pairs", (await scoring).Error);
    }

    [Fact]
    public async Task Manual_has_the_figures_that_score_prints_for_the_labelled_pairs()
    {
        var pairs = Repository.PathTo("../shared/support");
        Assert.SkipUnless(Directory.Exists(pairs), "The labelled pairs are not in the repository.");

        var figures = (await CommandResult.OfAsync(["score", pairs])).Error.Split("all 4 files")[1].Split([' ', ',', '\r', '\n']).Where(word => word.EndsWith('%'));

        Assert.Equal(3, figures.Count(figure => File.ReadAllText(Repository.PathTo("docs/support.md")).Contains($"% | {figure} |\n")));
    }

    [Fact]
    public async Task Demo_shows_a_wrong_number_and_a_wrong_source()
    {
        var output = (await CommandResult.OfAsync(["demo", "--once"], GatewayFixture.OnFreePorts(_folder))).Output;

        Assert.Matches("\"unsupported\".*lacks: 45 days", output);
        Assert.Matches("\"unsupported\".*\"better_reference_id\": \"2\"", output);
    }

    private static IEnumerable<JsonNode> Lines(CommandResult result) =>
        result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!);
}
