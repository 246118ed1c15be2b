using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Citations.Gateway.Configuration;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>The files under deploy/, against a real Prometheus where that is possible.</summary>
public sealed class DeploymentTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Promtool_accepts_the_rules_and_each_alert_fires_when_it_should()
    {
        var promtool = ExternalTool.Require("promtool");

        Assert.Contains("SUCCESS", await ExternalTool.RunAsync(promtool, "check", "config", "--syntax-only", Repository.PathTo("deploy/prometheus/prometheus.yml")));
        Assert.Contains("SUCCESS", await ExternalTool.RunAsync(promtool, "check", "rules", Repository.PathTo("deploy/prometheus/alerts.yml")));
        Assert.Contains("SUCCESS", await ExternalTool.RunAsync(promtool, "test", "rules", Repository.PathTo("tests/Citations.Gateway.Tests/alerts.test.yml")));
    }

    [Fact]
    public async Task Every_panel_and_every_alerts_metric_has_data_under_demo_traffic()
    {
        var (prometheus, port) = (ExternalTool.Require("prometheus"), ScriptedUpstream.FreePort());
        await using var demo = await GatewayProcess.StartAsync(_folder, ["demo"]);
        var config = _folder.Write("prometheus.yml", $$"""
            scrape_configs: [{ job_name: citations-gateway, scrape_interval: 500ms, static_configs: [{ targets: ["{{demo.Admin.BaseAddress!.Authority}}"] }] }]
            """);
        var panels = JsonNode.Parse(Read("deploy/grafana/dashboard.json"))!["panels"]!.AsArray().SelectMany(panel => panel!["targets"]?.AsArray() ?? []);
        var queries = panels.Select(target => ((string)target!["expr"]!).Replace("$route", ".*").Replace("$__rate_interval", "1m"))
            .Concat(Regex.Matches(Read("deploy/prometheus/alerts.yml"), @"citations_\w+").Select(metric => metric.Value)).ToList();
        using var server = Process.Start(prometheus, [$"--config.file={config}", $"--storage.tsdb.path={_folder.PathTo("tsdb")}", $"--web.listen-address=127.0.0.1:{port}", "--log.level=error"]);
        using var client = StreamingClient.CreateHttpClient(new($"http://127.0.0.1:{port}"));
        try
        {
            await Eventually.True(async () => await Record.ExceptionAsync(() => client.GetStringAsync("/-/ready")) is null);
            foreach (var query in queries)
            {
                await Eventually.True(
                    async () =>
                    {
                        await (await demo.SendAsync(Demo.Scene.All[0].Path, Demo.Scene.All[0].Request)).ReadToEndAsync();
                        var series = JsonNode.Parse(await client.GetStringAsync($"/api/v1/query?query={Uri.EscapeDataString(query)}"))!["data"]!["result"]!.AsArray();
                        return series.Any(one => (string?)one!["value"]![1] != "NaN");
                    },
                    query);
            }

            Assert.InRange(queries.Count, 30, int.MaxValue);
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
        }
    }

    [Theory]
    [InlineData("kubernetes", "statefulset.yaml", @"terminationGracePeriodSeconds: (\d+)")]
    [InlineData("compose", "compose.yaml", @"stop_grace_period: (\d+)s")]
    public async Task Grace_period_covers_the_whole_shutdown(string folder, string manifest, string pattern)
    {
        var variables = new Dictionary<string, string> { ["ADMIN_TOKEN"] = "t", ["POSTGRES_PASSWORD"] = "p", ["DATABASE_URL"] = "Host=db" };
        var shutdown = (await new ConfigSource(variables) { File = Repository.PathTo($"deploy/{folder}/gateway.yaml") }.LoadAsync()).Process.Shutdown;

        var grace = TimeSpan.FromSeconds(Convert.ToInt32(Regex.Match(Read($"deploy/{folder}/{manifest}"), pattern).Groups[1].Value, 10));

        Assert.InRange(grace - shutdown.Delay - shutdown.Drain - shutdown.Flush, TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(60));
    }

    [Fact]
    public void Configuration_is_mounted_as_a_folder_so_that_a_replaced_file_is_seen()
    {
        var mount = Regex.Match(Read("deploy/compose/compose.yaml"), "\"([^\":]+):/etc/citations:ro\"").Groups[1].Value;

        Assert.True(mount.Length > 0 && File.Exists(Repository.PathTo($"deploy/compose/{mount}/gateway.yaml")));
    }

    private static string Read(string file) => File.ReadAllText(Repository.PathTo(file));
}
