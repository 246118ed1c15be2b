using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Citations.Testing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Citations.Benchmarks.Proxies;

/// <summary>The upstream of the end-to-end benchmarks.</summary>
internal static class Provider
{
    /// <summary>Answers with <see cref="LargeFile"/>. The gateway reads nothing on this path.</summary>
    public const string DownloadPath = "/v1/files/content";

    /// <summary>Takes any body, and answers with none.</summary>
    public const string UploadPath = "/v1/files";

    private static readonly string PageCitations = AnthropicWire.Start + AnthropicWire.Block(0, "So.", [.. Enumerable.Range(1, 200).Select(page => Documents.PageCitation("Tea is hot.", page, page + 1))]) + AnthropicWire.End;

    public static X509Certificate2 Certificate { get; } = CreateCertificate();

    public static byte[] LargeFile => field ??= new byte[200 << 20];

    /// <summary>
    /// Sends whole answers, or <c>?events=</c> events, <c>&amp;pause=</c> milliseconds apart. They are on the beat if there is a
    /// <c>&amp;phase=</c>, and start after <c>&amp;think=</c> milliseconds.
    /// </summary>
    public static Task<WebApplication> StartAsync(Traffic traffic, bool usesTls = false) => StartAsync(context => AnswerAsync(context, traffic), usesTls);

    public static async Task<WebApplication> StartAsync(RequestDelegate answer, bool usesTls = false)
    {
        var host = WebApplication.CreateSlimBuilder();
        host.Logging.ClearProviders();
        host.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.Listen(IPAddress.Loopback, 0, port => _ = usesTls ? port.UseHttps(Certificate) : port);
        });
        var provider = host.Build();
        provider.Run(async context =>
        {
            await context.Request.Body.CopyToAsync(Stream.Null);
            context.Response.ContentType = "text/event-stream";
            await answer(context);
        });
        await provider.StartAsync();
        return provider;
    }

    private static X509Certificate2 CreateCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        return new CertificateRequest("CN=provider", key, HashAlgorithmName.SHA256) { CertificateExtensions = { names.Build() } }
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    private static async Task AnswerAsync(HttpContext context, Traffic traffic)
    {
        int Number(string name) => int.Parse(context.Request.Query[name]!, CultureInfo.InvariantCulture);
        if (context.Request.Path.StartsWithSegments(UploadPath))
        {
            context.Response.ContentType = "application/octet-stream";
            for (var sent = 0; context.Request.Path == DownloadPath && sent < LargeFile.Length; sent += 1 << 20)
            {
                await context.Response.Body.WriteAsync(LargeFile.AsMemory(sent, 1 << 20));
            }

            return;
        }

        var exchange = traffic[int.Parse(context.Request.Headers[Traffic.Header]!, CultureInfo.InvariantCulture)];
        if (!context.Request.QueryString.HasValue)
        {
            await context.Response.Body.WriteAsync(context.Request.Path == Wire.Anthropic.Path ? Encoding.UTF8.GetBytes(PageCitations) : exchange.Answer);
            return;
        }

        // A timer is too coarse for the delays that are measured against this.
        Thread.Sleep(context.Request.Query.ContainsKey("think") ? Number("think") : 0);
        foreach (var delta in exchange.Deltas(Number("events")))
        {
            await context.Response.WriteAsync(ChatWire.Say(delta, $",\"sent\":{Stopwatch.GetTimestamp()}"));
            await (context.Request.Query.ContainsKey("phase") ? Metronome.NextBeatAsync(Number("pause"), Number("phase")) : Task.Delay(Number("pause"), context.RequestAborted));
        }

        await context.Response.WriteAsync(ChatWire.End);
    }
}
