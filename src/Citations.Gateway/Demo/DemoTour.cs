using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Citations.Gateway.Hosting;
using Citations.Yarp.Protocol;

namespace Citations.Gateway.Demo;

/// <summary>Plays each scene as a client would, once straight from the provider and once through the gateway, and shows the records.</summary>
internal sealed class DemoTour(Uri provider, GatewayHost gateway, string? adminToken, TextWriter output) : IDisposable
{
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>The made-up scene that the provider is about to be asked for.</summary>
    public Scene? Playing { get; private set; }

    public async Task ShowAsync()
    {
        _client.DefaultRequestHeaders.Authorization = adminToken is null ? null : new("Bearer", adminToken);
        await output.WriteLineAsync("Private-use characters are shown as ⟦ ¦ ⟧. The route's mode is links.\n");
        foreach (var scene in Scene.All)
        {
            var (before, _) = await AskAsync(provider, scene);
            var (after, exchangeId) = await AskAsync(Reachable(gateway.ProxyUrl), scene);
            var prompt = scene.ShownPrompt is null ? "" : $"\n  prompt  {Show(scene.ShownPrompt)}";
            await output.WriteLineAsync($"{scene.Title}{prompt}\n  before  {Show(before)}\n  after   {Show(after)}");

            var page = await _client.GetFromJsonAsync<JsonElement>(new Uri(Reachable(gateway.AdminUrl), $"/v1/citations?order=oldest&exchange_id={exchangeId}"));
            foreach (var record in page.GetProperty("data").EnumerateArray())
            {
                await output.WriteLineAsync($"  record  {Summarize(record)}");
            }

            await output.WriteLineAsync();
        }
    }

    /// <summary>Fills the board with a shop's traffic at once, and then goes on asking now and then for some minutes.</summary>
    public async Task KeepAskingAsync(Task stopped)
    {
        const int AtOnce = 300, Rounds = 700;
        var traffic = new ShopTraffic(new Random(1));
        Task Pause(int round) => Task.Delay(round < AtOnce ? 0 : Random.Shared.Next(500, 4000));
        for (var round = 0; round < Rounds && await Task.WhenAny(stopped, Pause(round)) != stopped; round++)
        {
            await AskAsync(Reachable(gateway.ProxyUrl), Playing = traffic.Next());
        }
    }

    public void Dispose() => _client.Dispose();

    private static Uri Reachable(Uri listening) => listening.Host is "0.0.0.0" or "[::]" ? new UriBuilder(listening) { Host = "127.0.0.1" }.Uri : listening;

    private static string Show(string text) =>
        text.Replace('\ue200', '⟦').Replace('\ue202', '¦').Replace('\ue201', '⟧').Replace("\n", "\n          ", StringComparison.Ordinal);

    private static string Summarize(JsonElement record)
    {
        string[] shown =
            ["verdict", "support", "role", "type", "reference_id", "url", "title", "claim_text", "cited_text", "support_detail", "better_reference_id"];
        var fields = shown.Where(name => record.TryGetProperty(name, out _)).Select(name => $"\"{name}\": {record.GetProperty(name).GetRawText()}");
        return $"{{{string.Join(", ", fields)}}}";
    }

    private async Task<(string Text, string? ExchangeId)> AskAsync(Uri baseUrl, Scene scene)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(baseUrl, scene.Path));
        request.Content = new StringContent(scene.Request, Encoding.UTF8, "application/json");
        request.Headers.TryAddWithoutValidation(CitationHeaders.Labels, scene.Labels);
        using var response = await _client.SendAsync(request);
        var text = new StringBuilder();
        await foreach (var item in SseParser.Create(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync()).EnumerateAsync())
        {
            text.Append(item.Data.StartsWith('{') ? scene.TextOf(JsonNode.Parse(item.Data)!)?.GetValue<string>() : null);
        }

        return (text.ToString(), response.Headers.TryGetValues(CitationHeaders.ExchangeId, out var ids) ? ids.First() : null);
    }
}
