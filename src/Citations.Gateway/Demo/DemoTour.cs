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

    /// <summary>Replays scenes now and then for some minutes, so that the board and the metrics have something to show.</summary>
    public async Task KeepAskingAsync(Task stopped)
    {
        const int Rounds = 400;
        for (var round = 0; round < Rounds && await Task.WhenAny(stopped, Task.Delay(Random.Shared.Next(200, 3000))) != stopped; round++)
        {
            await AskAsync(Reachable(gateway.ProxyUrl), Scene.All[Random.Shared.Next(Scene.All.Count)]);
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
        using var response = await _client.PostAsync(new Uri(baseUrl, scene.Path), new StringContent(scene.Request, Encoding.UTF8, "application/json"));
        var text = new StringBuilder();
        await foreach (var item in SseParser.Create(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync()).EnumerateAsync())
        {
            text.Append(item.Data.StartsWith('{') ? scene.TextOf(JsonNode.Parse(item.Data)!)?.GetValue<string>() : null);
        }

        return (text.ToString(), response.Headers.TryGetValues(CitationHeaders.ExchangeId, out var ids) ? ids.First() : null);
    }
}
