using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text;
using Citations.Benchmarks.Engine;
using Citations.Testing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Citations.Benchmarks.Proxies;

/// <summary>The upstream of the end-to-end benchmarks.</summary>
internal static class Provider
{
    public const int BurstEvents = 1000;

    private static readonly byte[] Burst = Encoding.UTF8.GetBytes(Wire.Chat.Stream(Workload.Deltas(BurstEvents)));

    private static readonly string PageCitations = AnthropicWire.Start + AnthropicWire.Block(0, "So.", [.. Enumerable.Range(1, 200).Select(page => Documents.PageCitation("Tea is hot.", page, page + 1))]) + AnthropicWire.End;

    /// <summary>Without an answer of its own, it streams <c>?events=</c> events, <c>&amp;pause=</c> milliseconds apart.</summary>
    public static async Task<WebApplication> StartAsync(RequestDelegate? answer = null)
    {
        var host = WebApplication.CreateSlimBuilder();
        host.Logging.ClearProviders();
        host.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.Listen(IPAddress.Loopback, 0);
        });
        var provider = host.Build();
        provider.Run(async context =>
        {
            await context.Request.Body.CopyToAsync(Stream.Null);
            context.Response.ContentType = "text/event-stream";
            await (answer ?? AnswerAsync)(context);
        });
        await provider.StartAsync();
        return provider;
    }

    private static async Task AnswerAsync(HttpContext context)
    {
        int Number(string name) => int.Parse(context.Request.Query[name]!, CultureInfo.InvariantCulture);
        if (!context.Request.QueryString.HasValue)
        {
            await context.Response.Body.WriteAsync(context.Request.Path == Wire.Anthropic.Path ? Encoding.UTF8.GetBytes(PageCitations) : Burst);
            return;
        }

        foreach (var delta in Workload.Deltas(Number("events")))
        {
            await context.Response.WriteAsync(ChatWire.Say(delta, $",\"sent\":{Stopwatch.GetTimestamp()}"));
            await Task.Delay(Number("pause"), context.RequestAborted);
        }

        await context.Response.WriteAsync(ChatWire.End);
    }
}
