using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using Citations.Gateway.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Citations.Gateway.Tests;

/// <summary>The real process, with its sockets inline, against an upstream and a webhook that speak TLS.</summary>
public sealed class OutboundTlsTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly TestAuthority _authority = new();
    private readonly ConcurrentQueue<string> _seen = [];

    public OutboundTlsTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux takes trusted roots from SSL_CERT_FILE.");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(HttpProtocols.Http1, "HTTP/1.1")]
    [InlineData(HttpProtocols.Http1AndHttp2, "HTTP/2")]
    public async Task Server_with_a_whole_chain_gets_the_request_and_the_record(HttpProtocols offered, string used)
    {
        await using var server = await ServeAsync(_authority.Issue(), offered);
        await using var gateway = await StartGatewayAsync(server);

        var client = await gateway.SendAsync(Wire.Chat.Path, Wire.Chat.Request());

        Assert.Equal(Wire.Chat.Stream("Hot."), (await client.ReadToEndAsync()).Text);
        Assert.Equal($"{used} {Wire.Chat.Path}", _seen.First());
        await Eventually.True(() => _seen.Any(request => request.EndsWith(" /hook", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("unknown root", "PartialChain")]
    [InlineData("other name", "RemoteCertificateNameMismatch")]
    [InlineData("client certificate", "NotValidForUsage")]
    [InlineData("no intermediate", "PartialChain")]
    public async Task Server_with_a_bad_certificate_gets_nothing_and_the_log_says_why(string fault, string reason)
    {
        using var download = new ScriptedUpstream();
        download.Serve(call => call.RespondAsync(_authority.Intermediate.RawData, contentType: "application/pkix-cert"));
        await using var server = await ServeAsync(fault switch
        {
            "unknown root" => new TestAuthority().Issue(),
            "other name" => _authority.Issue("other.example"),
            "client certificate" => _authority.Issue(isForServers: false),
            _ => _authority.Issue(intermediateUrl: download.Url),
        });
        await using var gateway = await StartGatewayAsync(server);

        using var response = await gateway.Proxy.SendAsync(StreamingClient.Post(Wire.Chat.Path, Wire.Chat.Request()));

        Assert.Equal(HttpStatusCode.BadGateway, response.StatusCode);
        await Eventually.True(() => gateway.Output.Contains(reason, StringComparison.Ordinal));
        Assert.Empty(_seen);
        Assert.Equal(0, download.Received);
    }

    private Task<GatewayProcess> StartGatewayAsync(WebApplication server)
    {
        var url = $"https://localhost:{new Uri(server.Urls.First()).Port}";
        return GatewayProcess.ServeAsync(
            _folder,
            $$"""
            routes: { all: { path: /, upstream: "{{url}}", mode: strip } }
            sinks: { hook: { type: webhook, url: "{{url}}/hook" } }
            """,
            ("SSL_CERT_FILE", _folder.Write("root.pem", _authority.RootPem)));
    }

    private async Task<WebApplication> ServeAsync(SslStreamCertificateContext certificate, HttpProtocols protocols = HttpProtocols.Http1AndHttp2)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port =>
        {
            port.Protocols = protocols;
            port.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = certificate }) });
        }));
        var server = builder.Build();
        server.Run(context =>
        {
            _seen.Enqueue($"{context.Request.Protocol} {context.Request.Path}");
            context.Response.ContentType = "text/event-stream";
            return context.Response.WriteAsync(Wire.Chat.Stream("Hot.⟦cite¦x⟧"));
        });
        await server.StartAsync();
        return server;
    }
}
