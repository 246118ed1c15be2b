using System.Net;
using System.Text.Json.Nodes;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

public sealed class AdminApiTests : IDisposable
{
    private readonly MockProvider _provider = new MockProvider().Answer("/v1/chat/completions", Wire.Chat.Stream("One.⟦cite¦a⟧ Two.⟦cite¦b⟧ Three.⟦cite¦c⟧"));

    public void Dispose() => _provider.Dispose();

    [Fact]
    public async Task Records_come_in_pages_newest_first()
    {
        await using var gateway = await StartWithRecordsAsync();

        var first = JsonNode.Parse(await gateway.Admin.GetStringAsync("/v1/citations?limit=2"))!;
        var second = JsonNode.Parse(await gateway.Admin.GetStringAsync($"/v1/citations?limit=2&cursor={first["next_cursor"]}"))!;

        Assert.Equal(["c", "b", "a"], first["data"]!.AsArray().Concat(second["data"]!.AsArray()).Select(record => (string?)record!["reference_id"]));
        Assert.EndsWith("\"next_cursor\":null}", second.ToJsonString());
        Assert.Equal("b", Assert.Single(await gateway.RecordsAsync("q=two&verdict=UNKNOWN_SOURCE&route=strip&since=2020-01-01")).ReferenceId);
    }

    [Theory]
    [InlineData("limit=1001", "limit:")]
    [InlineData("verdict=mismach", "Did you mean \"mismatch\"?")]
    [InlineData("rout=x", "Did you mean \"route\"?")]
    [InlineData("since=01/02/2030", "RFC 3339")]
    [InlineData("cursor=abc", "cursor:")]
    [InlineData("route=a&route=b", "more than once")]
    public async Task Bad_parameter_is_a_problem_that_names_it(string query, string detail)
    {
        await using var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));

        using var response = await gateway.Admin.GetAsync($"/v1/citations?{query}");

        Assert.Equal((HttpStatusCode.BadRequest, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        Assert.Contains(detail, (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"]);
    }

    [Theory]
    [InlineData("", "Host", "localhost:1", HttpStatusCode.OK)]
    [InlineData("", "Host", "rebound.test", HttpStatusCode.Forbidden)]
    [InlineData("", "Origin", "https://page.test", HttpStatusCode.Forbidden)]
    [InlineData("", "Origin", "null", HttpStatusCode.Forbidden)]
    [InlineData("s3cret", "Authorization", "Bearer s3cret", HttpStatusCode.OK)]
    [InlineData("s3cret", "Authorization", "Bearer s3cre", HttpStatusCode.Unauthorized)]
    [InlineData("s3cret", "Accept", "*/*", HttpStatusCode.Unauthorized)]
    public async Task Only_the_token_or_a_local_program_reads_records(string token, string header, string value, HttpStatusCode expected)
    {
        await using var gateway = await GatewayFixture.StartAsync($"admin: {{ token: \"{token}\" }}\n" + GatewayFixture.RoutePerMode(_provider.Url));

        using var response = await gateway.Admin.SendAsync(new(HttpMethod.Get, "/v1/citations") { Headers = { { header, value } } });

        Assert.Equal(expected, response.StatusCode);
        Assert.Contains("\"ok\"", await gateway.Admin.GetStringAsync("/healthz"));
    }

    [Fact]
    public async Task Proxy_port_exposes_none_of_it()
    {
        await using var gateway = await StartWithRecordsAsync();

        foreach (var path in new[] { "/", "/v1/citations", "/healthz", "/metrics" })
        {
            Assert.Equal(HttpStatusCode.NotFound, (await gateway.Proxy.GetAsync(path)).StatusCode);
        }
    }

    private async Task<GatewayFixture> StartWithRecordsAsync()
    {
        var gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(_provider.Url));
        await gateway.PostAsync("/strip/v1/chat/completions", Wire.Chat.Request());
        return gateway;
    }
}
