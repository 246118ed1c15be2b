using System.Text;
using Citations.Gateway.Configuration;
using Citations.Gateway.Tests.Support;
using Citations.Yarp.Settings;

namespace Citations.Gateway.Tests;

public sealed class ConfigurationTests : IDisposable
{
    private const string Route = "routes:\n  bot:\n    path: /a\n    upstream: https://a.test\n";

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string> ShippedFiles => [.. Directory.GetFiles(Repository.PathTo("config")).Select(file => Path.GetFileName(file))];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Route + "    mode: link", ":5: routes.bot.mode: \"link\" is not a mode. Did you mean \"links\"?")]
    [InlineData(Route + "    links:\n      foter: never", ":6: routes.bot.links.foter: is not a setting. Did you mean \"footer\"?")]
    [InlineData(Route + "    links: yes", ":5: routes.bot.links: is a section, not a value.")]
    [InlineData(Route + "    mode: [strip]", ":5: routes.bot.mode: cannot have settings or a list below it")]
    [InlineData(Route + "    Path: /b", ":5: routes.bot.Path: is set twice.")]
    [InlineData(Route + "    sinks: [audit]", ":5: routes.bot.sinks: \"audit\" is not under sinks.")]
    [InlineData(Route + "    links: { urlTemplate: \"javascript:{id}\" }", ":5: routes.bot.links.urlTemplate: must be an http or https URL")]
    [InlineData(Route + "    links: { template: \"{ulr}\" }", ":5: routes.bot.links.template: {ulr} is not a placeholder. Did you mean \"url\"?")]
    [InlineData(Route + "    markers: { idPattern: \"(\" }", ":5: routes.bot.markers.idPattern: is not a usable regular expression")]
    [InlineData(Route + "  two: { path: /A/, upstream: \"https://b.test\" }", ":5: routes.two.path: is also the path of \"bot\".")]
    [InlineData(Route + "  two: { path: /b }", ":5: routes.two.upstream: is required.")]
    [InlineData(Route + "  two: { path: b, upstream: \"https://b.test\" }", ":5: routes.two.path: \"b\" is not a path prefix.")]
    [InlineData(Route + "  two: { path: /b, upstream: b.test }", ":5: routes.two.upstream: is not an http or https URL.")]
    [InlineData(Route + "  two: { path: /b, upstream: \"${NOWHERE}\" }", ":5: routes.two.upstream: the variable NOWHERE is not set.")]
    [InlineData(Route + "    retry: { statuses: [200] }", ":5: routes.bot.retry.statuses: \"200\" is not an error status.")]
    [InlineData(Route + "    timeout: 0s", ":5: routes.bot.timeout: \"0s\" is not a duration from 1ms")]
    [InlineData(Route + "listen: https://127.0.0.1:8443", "tls.certificate: is required, because listen is https.")]
    [InlineData(Route + "sinks: { h: { type: webhook, url: \"https://a.test\", secret: whsec_! } }", ":5: sinks.h.secret: is not base64")]
    [InlineData(Route + "sinks: { p: { type: postgres, connectionString: \"Pasword=x\" } }", ":5: sinks.p.connectionString: cannot be read.")]
    [InlineData(Route + "retension: 30d", ":5: retension: is not a setting. Did you mean \"retention\"?")]
    [InlineData(Route + "retention: 30", ":5: retention: \"30\" is not a duration.")]
    [InlineData(Route + "listen: http://example.test:80", ":5: listen: \"http://example.test:80\" is not an address to listen on.")]
    [InlineData(Route + "admin: { listen: \"http://0.0.0.0:9\" }", ":5: admin.token: is required when")]
    [InlineData(Route + "sinks: { f: { type: jsonll } }", ":5: sinks.f.type: \"jsonll\" is not a sink type. Did you mean \"jsonl\"?")]
    [InlineData(Route + "ReverseProxy: { Routes: { r: { ClusterId: bott, Match: { Path: /r } } } }", ":5: ReverseProxy.Routes.r.ClusterId: \"bott\" is not a cluster. Did you mean \"bot\"?")]
    [InlineData(Route + "ReverseProxy: { Clusters: { c: { Destinatons: {} } } }", ":5: ReverseProxy.Clusters.c.Destinatons: is not a setting. Did you mean \"Destinations\"?")]
    [InlineData(Route + "listen: [", "this is not valid YAML or JSON.")]
    [InlineData("routes: &a { b: *a }", "nested or repeated too often")]
    [InlineData(Route + "\tmode: strip", ":5: this is not valid YAML or JSON. Indent with spaces")]
    [InlineData("just words", ":1: the file must be one set of settings")]
    [InlineData("", ": routes: is required.")]
    public async Task Problem_is_one_line_with_its_key_and_its_way_out(string yaml, string expected)
    {
        var result = await CommandResult.OfAsync(["check", "--config", _folder.Write("gateway.yaml", yaml)]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(expected, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task Every_problem_is_listed_in_the_order_of_the_file()
    {
        var result = await CommandResult.OfAsync(["check", "--config", _folder.Write("g.yaml", "lisen: x\n" + Route + "    mode: x\nretention: x")]);

        Assert.Equal(["1", "6", "7"], result.Error.TrimEnd().Split('\n').Select(line => line.Split("g.yaml:")[1][..1]));
    }

    [Fact]
    public async Task Encoding_line_endings_letter_case_and_json_read_the_same()
    {
        const string Yaml = Route + "    mode: links\n    record: { labels: { team: café } }\n";
        byte[][] files =
        [
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Yaml.ReplaceLineEndings("\r\n"))],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Yaml)],
            Encoding.BigEndianUnicode.GetBytes(Yaml),
            Encoding.UTF8.GetBytes(Yaml.Replace("routes", "ROUTES").Replace("mode: links", "Mode: LINKS").Replace("path", "Path")),
            Encoding.UTF8.GetBytes("{ // note\n\t\"routes\": {\"bot\": {\"path\":\"/a\",\"upstream\":\"https:\\/\\/a.test\",\n\t\"mode\":\"links\",\"record\":{\"labels\":{\"team\":\"caf\\u00e9\"}}}}}"),
        ];
        foreach (var file in files)
        {
            var options = await OptionsAsync(_folder.Write("gateway", file), []);

            Assert.Equal((CitationMode.Links, "café"), (options.Mode, options.Record.Labels!["team"]));
        }
    }

    [Fact]
    public async Task Legacy_code_page_is_refused_and_not_misread() =>
        Assert.Contains(":5: this is not UTF-8", (await CommandResult.OfAsync(["check", "-c", _folder.Write("g.yaml", Encoding.Latin1.GetBytes(Route + "# café"))])).Error);

    [Fact]
    public async Task Variables_expand_and_override()
    {
        var file = _folder.Write("g.yaml", "routes:\n  my-bot: { path: /, upstream: \"${UP}\", mode: strip, links: { template: \"${T:-x}$${n}\" } }");

        var options = await OptionsAsync(file, new() { ["UP"] = "https://a.test", ["CITATIONS_ROUTES__MY_BOT__MODE"] = "links", ["CITATIONS_GATEWAY_PORT"] = "tcp://x" });

        Assert.Equal((CitationMode.Links, "x${n}"), (options.Mode, options.Links.Template));
    }

    [Fact]
    public async Task Empty_variable_undoes_a_setting_in_the_file()
    {
        var file = _folder.Write("g.yaml", Route + "    mode: strip\n");

        Assert.Equal(CitationMode.Observe, (await OptionsAsync(file, new() { ["CITATIONS_ROUTES__BOT__MODE"] = "" })).Mode);
    }

    [Theory]
    [InlineData("U+E200", "\ue200")]
    [InlineData("u+1f4ce", "📎")]
    [InlineData("U+", "U+")]
    [InlineData("'<<'", "<<")]
    public async Task Delimiter_is_text_or_a_code_point(string written, string meant) =>
        Assert.Equal(meant, (await OptionsAsync(_folder.Write("g.yaml", Route + $"    markers: {{ start: {written} }}\n"), [])).Markers.Start);

    [Fact]
    public async Task Merge_keys_share_settings_between_routes()
    {
        var file = _folder.Write("g.yaml", "routes:\n  a: &a { path: /a, upstream: \"https://a.test\", mode: strip }\n  b: { <<: *a, path: /b }");

        Assert.Equal(CitationMode.Strip, (await OptionsAsync(file, [])).Mode);
    }

    [Fact]
    public async Task Without_a_file_the_four_providers_are_observed()
    {
        var config = await new ConfigSource(new Dictionary<string, string>()).LoadAsync();

        Assert.Equal(["anthropic", "openai", "xai", "gemini"], config.Routes.Select(route => route.Match.Path!.Split('/')[1]));
        Assert.All(config.Clusters, cluster => Assert.True(cluster.HttpRequest!.ActivityTimeout > TimeSpan.FromMinutes(10)));
        Assert.All(config.Routes, route => Assert.Equal(CitationMode.Observe, RouteSettings.For(route)!.Options.Mode));
    }

    [Theory, MemberData(nameof(ShippedFiles))]
    public async Task Shipped_example_has_no_problems(string name)
    {
        var result = await CommandResult.OfAsync(["check", "--config", Repository.PathTo($"config/{name}")]);

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
    }

    [Fact]
    public async Task ReverseProxy_section_works_beside_routes()
    {
        using var provider = new MockProvider().Answer("/chat/completions", Wire.Chat.Stream("A⟦cite¦x⟧"));
        await using var gateway = await GatewayFixture.StartAsync(Route + $$"""
            ReverseProxy:
              Routes:
                plain: { ClusterId: c, Match: { Path: "/chat/{**rest}" }, Metadata: { Citations.Mode: strip } }
              Clusters:
                c: { Destinations: { d: { Address: "{{provider.Url}}" } } }
            """);

        Assert.Equal(Wire.Chat.Stream("A"), (await gateway.PostAsync("/chat/completions", "{}")).Text);
    }

    private static async Task<CitationOptions> OptionsAsync(string file, Dictionary<string, string> environment) =>
        RouteSettings.For((await new ConfigSource(environment) { File = file }.LoadAsync()).Routes[^1])!.Options;
}
