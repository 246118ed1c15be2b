using System.Text;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>What the real process exports. Protobuf keeps strings as they are, so they can be looked for in the raw bodies.</summary>
public sealed class TelemetryTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly ScriptedUpstream _provider = new();
    private readonly Receiver _collector = new();

    private (string, string)[] Otlp => [("OTEL_EXPORTER_OTLP_ENDPOINT", _collector.Url), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"), ("OTEL_SERVICE_NAME", "edge-gateway")];

    public void Dispose()
    {
        _collector.Dispose();
        _provider.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Exchange_is_one_span_in_the_callers_trace_with_its_model_usage_and_counts()
    {
        const string TraceId = "0af7651916cd43dd8448eb211c80319c", CallerSpan = "b7ad6b7169203331";
        await using var gateway = await GatewayProcess.ServeAsync(_folder, GatewayFixture.RoutePerMode(_provider.Url), Otlp);
        var sending = gateway.SendAsync("/strip/v1/messages", Wire.Anthropic.Request(), ("traceparent", $"00-{TraceId}-{CallerSpan}-01"));
        var call = await _provider.NextAsync();
        await call.RespondAsync(Wire.Anthropic.Stream("A⟦cite¦x⟧"));
        await (await sending).ReadToEndAsync();
        Assert.Equal(TraceId, Assert.Single(await GatewayFixture.RecordsAsync(gateway.Admin)).TraceId);

        await gateway.TerminateAsync();
        await gateway.ExitCodeAsync();

        var span = Assert.Single(_collector.Accepted.Where(export => export.Target == "/v1/traces").SelectMany(export => Protobuf.Fields(export.Body, 1, 2, 2)));
        string Hex(int field) => Convert.ToHexStringLower(Protobuf.Fields(span, field).Single());
        Assert.Equal((TraceId, CallerSpan, "chat claude-test"), (Hex(1), Hex(4), Encoding.UTF8.GetString(Protobuf.Fields(span, 5).Single())));
        Assert.Equal($"00-{TraceId}-{Hex(2)}-01", call.Headers["traceparent"]);

        // A small number's value is its last byte.
        var attributes = Protobuf.Fields(span, 9).ToDictionary(pair => Encoding.UTF8.GetString(Protobuf.Fields(pair, 1).Single()), pair => Protobuf.Fields(pair, 2).Single());
        Assert.Equal([11, 7, 1, 1], new[] { "gen_ai.usage.input_tokens", "gen_ai.usage.output_tokens", "citations.cited", "citations.wrong" }.Select(name => (int)attributes[name][^1]));
        Assert.EndsWith("anthropic", Encoding.UTF8.GetString(attributes["gen_ai.provider.name"]));
        Assert.Contains("citations.records", Exported("/v1/metrics"));
        Assert.All(new[] { "/v1/traces", "/v1/metrics", "/v1/logs" }, signal => Assert.Contains("edge-gateway", Exported(signal)));
    }

    [Fact]
    public async Task No_key_query_or_prompt_reaches_a_log_a_span_a_label_or_the_disk()
    {
        var yaml = "log: { level: trace }\n" + GatewayFixture.RoutePerMode(_provider.Url, ", retry: { statuses: [503], delay: 1ms }, record: { content: none }")
            + $"  dead: {{ path: /dead, upstream: \"http://127.0.0.1:{ScriptedUpstream.DeadPort()}\", retry: {{ attempts: 1 }} }}\n"
            + $"sinks: {{ hook: {{ type: webhook, url: \"http://127.0.0.1:{ScriptedUpstream.DeadPort()}/?token=CANARY\" }}, out: {{ type: jsonl }} }}\nshutdown: {{ flush: 1s }}";
        await using var gateway = await GatewayProcess.ServeAsync(_folder, yaml, Otlp);
        Task<StreamingClient> SendAsync(string route) => gateway.SendAsync(
            $"/{route}/CANARY/chat/completions?key=CANARY", Wire.Chat.Request(Wire.Declare("a", "CANARY", body: "[L1] CANARY")), ("Authorization", "Bearer CANARY"), ("x-api-key", "CANARY"));
        Func<UpstreamCall, Task>[][] scripts =
        [
            [call => call.RespondAsync("CANARY", 503), call => call.RespondAsync("""{"error":"bad key CANARY"}""", 401)],
            [call => call.RespondAsync("data: {CANARY\n\n" + ChatWire.Annotate("""{"type":"odd","url":"https://a.test","title":"CANARY"}""") + Wire.Chat.Stream("CANARY⟦cite¦a¦L1⟧"))],
            [call => call.RawAsync("HTTP/1.1 CANARY\r\n\r\n"u8.ToArray())],
        ];
        foreach (var script in scripts)
        {
            var sending = SendAsync("links");
            foreach (var answer in script)
            {
                var call = await _provider.NextAsync();
                Assert.EndsWith("?key=CANARY", call.Target);
                await answer(call);
            }

            await (await sending).ReadToEndAsync();
        }

        await (await SendAsync("dead")).ReadToEndAsync();
        await (await SendAsync("nowhere")).ReadToEndAsync();
        await gateway.Admin.GetAsync("/v1/citations?q=CANARY");
        var metrics = await gateway.Admin.GetStringAsync("/metrics");
        await gateway.TerminateAsync();
        await gateway.ExitCodeAsync();

        Assert.All(new[] { "\"LogLevel\":\"Debug\"", "could not reach its upstream", "Sink hook failed", "\"locator\":\"L1\"" }, line => Assert.Contains(line, gateway.Output));
        Assert.Contains("type=\"other\"", metrics);
        Assert.Contains("upstream_unreachable", Exported("/v1/traces"));
        string[] everything = [gateway.Output, metrics, Exported("/"), .. Directory.GetFiles(_folder.PathTo("data")).Select(file => File.ReadAllText(file, Encoding.Latin1))];
        Assert.All(everything, text => Assert.DoesNotContain("canary", text, StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task Answers_that_had_sources_are_counted_by_whether_they_cited_any()
    {
        await using var gateway = await GatewayProcess.ServeAsync(_folder, GatewayFixture.RoutePerMode(_provider.Url));
        _provider.Serve(call => call.RespondAsync(Wire.Chat.Stream(call.BodyText.Contains("Cite") ? "A⟦cite¦a⟧⟦cite¦two words⟧" : "A")));

        foreach (var system in new[] { "No sources.", Wire.Declare("a"), Wire.Declare("a"), Wire.Declare("a", "Cite") })
        {
            await (await gateway.SendAsync("/observe/chat/completions", Wire.Chat.Request(system))).ReadToEndAsync();
        }

        var metrics = await gateway.Admin.GetStringAsync("/metrics");
        Assert.Matches(@"citations_sourced_answers_total\{[^}]*cited=""false""[^}]*\} 2\b", metrics);
        Assert.Matches(@"citations_sourced_answers_total\{[^}]*cited=""true""[^}]*\} 1\b", metrics);
        Assert.Matches(@"citations_malformed_markers_total\S+ 1\b", metrics);
    }

    private string Exported(string signal) => string.Concat(_collector.Accepted.Where(export => export.Target.StartsWith(signal, StringComparison.Ordinal)).Select(export => Encoding.Latin1.GetString(export.Body)));
}
