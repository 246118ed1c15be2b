using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>What ops do to the real process.</summary>
public sealed class OperationsTests : IDisposable
{
    private const string Path = "/r/v1/chat/completions";

    private readonly TemporaryFolder _folder = new();
    private readonly ScriptedUpstream _provider = new();

    public void Dispose()
    {
        _provider.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Sigterm_fails_readiness_drains_the_stream_and_delivers_its_last_citation()
    {
        using var webhook = new Receiver();
        await using var gateway = await GatewayProcess.ServeAsync(_folder, Route("mode: strip") + $"sinks: {{ hook: {{ type: webhook, url: \"{webhook.Url}\" }} }}");
        var (call, client) = await OpenAsync(gateway);
        Assert.Contains("ready", await gateway.Admin.GetStringAsync("/readyz"));

        await gateway.TerminateAsync();
        await Eventually.True(async () => (await gateway.Admin.GetAsync("/readyz")).StatusCode == HttpStatusCode.ServiceUnavailable);
        await Eventually.True(async () => await Record.ExceptionAsync(() => gateway.Proxy.GetAsync("/nothing")) is HttpRequestException);
        await call.SendAsync(Wire.Chat.Stream("Last.⟦cite¦x⟧"));
        await call.EndAsync();

        Assert.Equal(Wire.Chat.Stream("Last."), (await client.ReadToEndAsync()).Text);
        Assert.Equal(0, await gateway.ExitCodeAsync());
        Assert.Equal("Last.", Assert.Single(webhook.WebhookRecords).ClaimText);
    }

    [Fact]
    public async Task Sigterm_ends_on_time_despite_a_hung_stream_and_a_hung_sink_and_says_what_is_left()
    {
        using var hung = new ScriptedUpstream();
        await using var gateway = await GatewayProcess.ServeAsync(
            _folder, Route("mode: strip") + $"sinks: {{ hook: {{ type: webhook, url: \"{hung.Url}\", timeout: 1h }} }}\nshutdown: {{ drain: 200ms, flush: 200ms }}");
        var (call, client) = await OpenAsync(gateway);
        await call.SendAsync(ChatWire.Say("One.⟦cite¦x⟧"));
        await client.ReadUntilAsync("One.");

        await gateway.TerminateAsync();

        await Assert.ThrowsAnyAsync<IOException>(client.ReadToEndAsync);
        Assert.Equal(0, await gateway.ExitCodeAsync());
        Assert.Contains("Sink hook is 1 records behind", gateway.Output);
    }

    [Fact]
    public async Task Reload_follows_a_ConfigMap_swap_keeps_the_last_good_file_and_leaves_streams_alone()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Symbolic links need privileges on Windows.");
        void Publish(string version, string yaml)
        {
            Directory.CreateDirectory(_folder.PathTo(version));
            _folder.Write($"{version}/gateway.yaml", yaml);
            File.Delete(_folder.PathTo("..data"));
            File.CreateSymbolicLink(_folder.PathTo("..data"), version);
        }

        Publish("v1", Route("mode: strip"));
        await using var gateway = await GatewayProcess.StartAsync(_folder, ["--config", File.CreateSymbolicLink(_folder.PathTo("gateway.yaml"), "..data/gateway.yaml").FullName]);
        var (call, client) = await OpenAsync(gateway);
        _provider.Serve(next => next.RespondAsync(Wire.Chat.Stream("A⟦cite¦x⟧")));
        async Task<bool> StripsAsync() => (await (await gateway.SendAsync(Path, "{}")).ReadToEndAsync()).Text == Wire.Chat.Stream("A");

        Publish("v2", Route("mode: observ"));
        await Eventually.True(() => gateway.Output.Contains("gateway.yaml:1: routes.r.mode"));
        Assert.True(await StripsAsync());
        await Eventually.True(async () => System.Text.RegularExpressions.Regex.IsMatch(await gateway.Admin.GetStringAsync("/metrics"), @"citations_config_rejected\S* 1\b"));

        Publish("v3", Route("mode: observe") + $"retention: 1d\nsinks: {{ file: {{ type: jsonl, path: \"{_folder.PathTo("out.jsonl")}\" }} }}");
        await Eventually.True(async () => !await StripsAsync());
        await Eventually.True(() => File.Exists(_folder.PathTo("out.jsonl")) && gateway.Output.Contains("take effect at the next start: data, retention"));

        await call.SendAsync(Wire.Chat.Stream("Old.⟦cite¦x⟧"));
        await call.EndAsync();
        Assert.Equal(Wire.Chat.Stream("Old."), (await client.ReadToEndAsync()).Text);
    }

    [Fact]
    public async Task Tls_listener_speaks_both_versions_and_picks_up_a_renewed_certificate()
    {
        var (first, presented) = (Issue("first"), "");
        _provider.Serve(call => call.RespondAsync(Wire.Chat.Stream("A⟦cite¦x⟧")));
        await using var gateway = await GatewayProcess.ServeAsync(
            _folder, Route("mode: strip") + $"tls: {{ certificate: \"{_folder.PathTo("tls.crt")}\", key: \"{_folder.PathTo("tls.key")}\" }}", ("CITATIONS_LISTEN", "https://127.0.0.1:0"));
        async Task<string> AskAsync(Version version)
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, SslOptions = { RemoteCertificateValidationCallback = (_, certificate, _, _) => (presented = certificate!.Subject).StartsWith("CN=", StringComparison.Ordinal) } });
            return await PostAsync(client, gateway, version);
        }

        Assert.Equal([Wire.Chat.Stream("A"), Wire.Chat.Stream("A"), first], [await AskAsync(HttpVersion.Version11), await AskAsync(HttpVersion.Version20), presented]);
        var renewed = Issue("renewed");
        await Eventually.True(async () => await AskAsync(HttpVersion.Version20) is not null && presented == renewed);
    }

    [Fact]
    public async Task Rejected_file_is_taken_when_the_certificate_that_it_names_arrives()
    {
        string Config(string name) => Route("mode: strip") + $"tls: {{ certificate: \"{_folder.PathTo(name)}\", key: \"{_folder.PathTo("tls.key")}\" }}";
        Issue("first");
        await using var gateway = await GatewayProcess.ServeAsync(_folder, Config("tls.crt"), ("CITATIONS_LISTEN", "https://127.0.0.1:0"));

        _folder.Write("gateway.yaml", Config("late.crt"));
        await Eventually.True(() => gateway.Output.Contains("the last good one stays"));
        File.Copy(_folder.PathTo("tls.crt"), _folder.PathTo("late.crt"));

        await Eventually.True(() => gateway.Output.Contains("Reloaded the configuration"));
    }

    [Fact]
    public async Task Response_that_breaks_off_and_stream_that_outlasts_the_drain_are_logged()
    {
        await using var gateway = await GatewayProcess.ServeAsync(_folder, Route("mode: strip") + "shutdown: { drain: 100ms }");
        var (call, client) = await OpenAsync(gateway);
        using var running = (await OpenAsync(gateway)).Item2;

        call.Cut();
        await Eventually.True(() => gateway.Output.Contains($"Exchange {client.ExchangeId} on route r broke off"));
        await gateway.TerminateAsync();

        Assert.Equal(0, await gateway.ExitCodeAsync());
        Assert.Contains("were cut", gateway.Output);
    }

    [Fact]
    public async Task Http2_without_tls_works_towards_the_client_and_towards_the_upstream()
    {
        _provider.Serve(call => call.RespondAsync(Wire.Chat.Stream("A⟦cite¦x⟧")));
        await using var inner = await GatewayFixture.StartAsync(Route("mode: observe") + "http2Only: true");
        await using var outer = await GatewayProcess.ServeAsync(_folder, $$"""
            http2Only: true
            ReverseProxy:
              Routes: { r: { ClusterId: c, Match: { Path: "{**rest}" }, Metadata: { Citations.Mode: strip } } }
              Clusters: { c: { HttpRequest: { Version: "2", VersionPolicy: RequestVersionExact }, Destinations: { d: { Address: "{{inner.Host.ProxyUrl}}" } } } }
            """);

        Assert.Equal(Wire.Chat.Stream("A"), await PostAsync(outer.Proxy, outer, HttpVersion.Version20));
    }

    [Fact]
    public async Task Https_proxy_is_asked_for_a_tunnel()
    {
        var upstream = $"127.0.0.1:{ScriptedUpstream.DeadPort()}";
        await using var gateway = await GatewayProcess.ServeAsync(
            _folder, $"routes: {{ r: {{ path: /r, upstream: \"https://{upstream}\", retry: {{ attempts: 1 }} }} }}", ("HTTPS_PROXY", _provider.Url), ("https_proxy", _provider.Url), ("NO_PROXY", ""), ("no_proxy", ""));
        var sending = gateway.SendAsync(Path, "{}");

        var call = await _provider.NextAsync();
        await call.RespondAsync("", 403);

        Assert.Equal(("CONNECT", upstream), (call.Method, call.Target));
        Assert.Contains("upstream_unreachable", (await (await sending).ReadToEndAsync()).Text);
    }

    [Fact]
    public async Task Past_the_memory_cap_traffic_passes_unread_and_reading_resumes_afterwards()
    {
        await using var gateway = await GatewayProcess.ServeAsync(_folder, Route("mode: strip") + "limits: { inspectionMemory: 512KB }");
        var large = Wire.Chat.Plain(new string('x', 600_000) + "⟦cite¦x⟧");
        _provider.Serve(call => call.RespondAsync(call.Body.Length > 1000 ? large : Wire.Chat.Plain("A⟦cite¦x⟧")));

        var passed = await (await gateway.SendAsync(Path, Wire.Chat.Request(new string('x', 600_000)))).ReadToEndAsync();
        var read = await (await gateway.SendAsync(Path, Wire.Chat.Request())).ReadToEndAsync();

        Assert.Equal((large, Wire.Chat.Plain("A")), (passed.Text, read.Text));
        Assert.Matches(@"citations_unread_total\{[^}]*reason=""memory_cap""[^}]*\} 2\b", await gateway.Admin.GetStringAsync("/metrics"));
        Assert.Contains("\"outcome\":\"completed\"", await gateway.Admin.GetStringAsync($"/v1/exchanges/{passed.ExchangeId}"));
    }

    [Fact]
    public async Task Health_command_tells_a_running_gateway_from_a_dead_one()
    {
        await using var gateway = await GatewayProcess.ServeAsync(_folder, Route("mode: strip"));
        string[] command = ["health", "--admin", $"{gateway.Admin.BaseAddress}"];

        Assert.Equal(0, (await CommandResult.OfAsync(command)).ExitCode);
        await gateway.KillAsync();
        Assert.Equal(1, (await CommandResult.OfAsync(command)).ExitCode);
    }

    [Fact]
    public async Task Health_command_says_what_is_wrong_with_a_certificate()
    {
        Issue("admin");
        await using var gateway = await GatewayProcess.ServeAsync(
            _folder,
            Route("mode: strip") + $"admin: {{ tls: {{ certificate: \"{_folder.PathTo("tls.crt")}\", key: \"{_folder.PathTo("tls.key")}\" }} }}",
            ("CITATIONS_ADMIN__LISTEN", "https://127.0.0.1:0"));

        Assert.Contains("certificate is invalid", (await CommandResult.OfAsync(["health", "--admin", $"{gateway.Admin.BaseAddress}"])).Error);
    }

    private static async Task<string> PostAsync(HttpClient client, GatewayProcess gateway, Version version)
    {
        var request = StreamingClient.Post(new Uri(gateway.Proxy.BaseAddress!, Path).AbsoluteUri, "{}");
        (request.Version, request.VersionPolicy) = (version, HttpVersionPolicy.RequestVersionExact);
        return await (await client.SendAsync(request)).Content.ReadAsStringAsync();
    }

    private string Route(string settings) => $"routes: {{ r: {{ path: /r, upstream: \"{_provider.Url}\", {settings} }} }}\n";

    [Theory]
    [InlineData("/r/v1/files")]
    [InlineData("/plain")]
    public async Task Long_bodies_pass_whole_in_both_directions(string path)
    {
        var file = new byte[8 << 20];
        new Random(1).NextBytes(file);
        _provider.Serve(call => call.RespondAsync(call.Body, contentType: "application/octet-stream"));
        await using var gateway = await GatewayProcess.ServeAsync(
            _folder, Route("mode: strip") + "ReverseProxy: { Routes: { plain: { ClusterId: r, Match: { Path: /plain } } } }");

        using var response = await gateway.Proxy.PostAsync(path, new ByteArrayContent(file));

        Assert.Equal(SHA256.HashData(file), SHA256.HashData(await response.Content.ReadAsByteArrayAsync()));
        Assert.Contains($"{file.Length}", response.Content.Headers.NonValidated["Content-Length"]);
    }

    private async Task<(UpstreamCall, StreamingClient)> OpenAsync(GatewayProcess gateway)
    {
        var sending = gateway.SendAsync(Path, Wire.Chat.Request());
        var call = await _provider.NextAsync();
        await call.StartAsync();
        return (call, await sending);
    }

    private string Issue(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        _folder.Write("tls.key", key.ExportPkcs8PrivateKeyPem());
        _folder.Write("tls.crt", certificate.ExportCertificatePem());
        return certificate.Subject;
    }
}
