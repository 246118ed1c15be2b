using System.Text;
using WireMock.RequestBuilders;
using WireMock.ResponseBuilders;
using WireMock.Server;

namespace Citations.Gateway.Tests.Support;

/// <summary>WireMock as a provider.</summary>
internal sealed class MockProvider : IDisposable
{
    private readonly WireMockServer _server = WireMockServer.Start("http://127.0.0.1:0");

    public string Url => _server.Url!;

    public string LastRequestBody => _server.LogEntries[^1].RequestMessage!.Body!;

    public MockProvider Answer(string path, string body) =>
        Answer(path, Encoding.UTF8.GetBytes(body), body.StartsWith('{') ? "application/json" : "text/event-stream");

    public MockProvider Answer(string path, byte[] body, string contentType, int status = 200)
    {
        _server.ResetMappings();
        _server.Given(Request.Create().WithPath(actual => Uri.UnescapeDataString(actual) == Uri.UnescapeDataString(path))).RespondWith(Response.Create().WithStatusCode(status).WithHeader("Content-Type", contentType).WithBody(body));
        return this;
    }

    public void Dispose() => _server.Dispose();
}
