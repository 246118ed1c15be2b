using System.Text.Json;
using Citations.Gateway.Configuration;
using Citations.Gateway.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Citations.Gateway.Tests.Support;

/// <summary>A whole gateway in the test's own process, on free ports, with a data folder of its own.</summary>
internal sealed class GatewayFixture : IAsyncDisposable
{
    public TemporaryFolder Folder { get; } = new();

    public GatewayHost Host { get; private set; } = null!;

    public HttpClient Proxy { get; private set; } = null!;

    public HttpClient Admin { get; private set; } = null!;

    public IEnumerable<string> AdminPaths => ((IEndpointRouteBuilder)Host.Admin).DataSources.SelectMany(source => source.Endpoints).Cast<RouteEndpoint>().Select(endpoint => endpoint.RoutePattern.RawText!);

    /// <summary>One route for each mode, at <c>/observe</c>, <c>/strip</c> and so on.</summary>
    public static string RoutePerMode(string upstream, string more = "") =>
        "routes:\n" + string.Concat(Enum.GetNames<CitationMode>().Select(mode => mode.ToLowerInvariant()).Select(mode => $"  {mode}: {{ path: /{mode}, upstream: \"{upstream}\", mode: {mode}{more} }}\n"));

    public static Dictionary<string, string> OnFreePorts(TemporaryFolder folder) => new()
    {
        ["CITATIONS_LISTEN"] = "http://127.0.0.1:0",
        ["CITATIONS_ADMIN__LISTEN"] = "http://127.0.0.1:0",
        ["CITATIONS_DATA"] = folder.PathTo("data"),
    };

    public static async Task<GatewayFixture> StartAsync(string yaml, ILoggerFactory? logging = null)
    {
        var gateway = new GatewayFixture();
        var source = new ConfigSource(OnFreePorts(gateway.Folder)) { File = gateway.Folder.Write("gateway.yaml", yaml) };
        gateway.Host = await GatewayHost.StartAsync(await source.LoadAsync(), logging ?? NullLoggerFactory.Instance);
        gateway.Proxy = StreamingClient.CreateHttpClient(gateway.Host.ProxyUrl);
        gateway.Admin = StreamingClient.CreateHttpClient(gateway.Host.AdminUrl);
        return gateway;
    }

    public static async Task<List<CitationRecord>> RecordsAsync(HttpClient admin, string query = "")
    {
        using var page = JsonDocument.Parse(await admin.GetStringAsync($"/v1/citations?order=oldest&limit=1000&{query}"));
        return [.. page.RootElement.GetProperty("data").EnumerateArray().Select(record => RecordJson.Deserialize(System.Text.Encoding.UTF8.GetBytes(record.GetRawText())))];
    }

    public Task<List<CitationRecord>> RecordsAsync(string query = "") => RecordsAsync(Admin, query);

    public async Task<StreamingClient> PostAsync(string path, string json) => await (await StreamingClient.SendAsync(Proxy, StreamingClient.Post(path, json))).ReadToEndAsync();

    public async ValueTask DisposeAsync()
    {
        Proxy.Dispose();
        Admin.Dispose();
        await Host.DisposeAsync();
        Folder.Dispose();
    }
}
