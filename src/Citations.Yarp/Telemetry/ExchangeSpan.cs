using System.Diagnostics;
using Citations.Core.Exchanges;
using Citations.Core.Records;

namespace Citations.Yarp.Telemetry;

/// <summary>An exchange as a span, in the GenAI conventions' names. It has no path, query, header or text.</summary>
internal static class ExchangeSpan
{
    private const int LongestName = 128;

    private static readonly ActivitySource Source = new(CitationMetrics.Name);

    private static readonly (string HostEnding, string Name)[] Providers =
    [
        ("api.x.ai", "x_ai"), (".azure.com", "azure.ai.openai"), ("aiplatform.googleapis.com", "gcp.vertex_ai"), ("api.perplexity.ai", "perplexity"),
        ("api.mistral.ai", "mistral"), ("api.groq.com", "groq"), (".amazonaws.com", "aws.bedrock"),
    ];

    public static Activity? Start(ActivityContext caller)
    {
        if (!Source.HasListeners() || Activity.Current?.Source.HasListeners() == true)
        {
            return Source.StartActivity("exchange", ActivityKind.Client);
        }

        // ASP.NET makes an activity for its logs even when no one traces it. As a parent it would be a hole in the trace.
        Activity.Current = null;
        return Source.StartActivity("exchange", ActivityKind.Client, caller);
    }

    public static void Describe(Activity span, ExchangeSummary summary, ExchangeStatus status, string? upstream, string? errorCode)
    {
        var server = Uri.TryCreate(upstream, UriKind.Absolute, out var url) ? url : null;
        var model = Short(status.RequestedModel ?? summary.Model);
        span.DisplayName = $"{status.Operation} {model}".TrimEnd();
        span.SetTag("gen_ai.operation.name", status.Operation)
            .SetTag("gen_ai.provider.name", ProviderAt(server?.Host ?? "") ?? status.Provider)
            .SetTag("gen_ai.request.model", model)
            .SetTag("gen_ai.request.stream", status.RequestsStream ? true : null)
            .SetTag("gen_ai.response.id", Short(summary.ResponseId))
            .SetTag("gen_ai.response.model", Short(summary.Model))
            .SetTag("gen_ai.usage.input_tokens", status.Usage?.Input)
            .SetTag("gen_ai.usage.output_tokens", status.Usage?.Output)
            .SetTag("gen_ai.usage.cache_read.input_tokens", status.Usage?.CacheRead)
            .SetTag("gen_ai.usage.cache_write.input_tokens", status.Usage?.CacheWrite)
            .SetTag("gen_ai.usage.reasoning.output_tokens", status.Usage?.Reasoning)
            .SetTag("server.address", server?.Host)
            .SetTag("server.port", server?.Port)
            .SetTag("http.response.status_code", summary.Status)
            .SetTag("citations.exchange_id", summary.Id)
            .SetTag("citations.route", summary.Route)
            .SetTag("citations.outcome", WireName.Of(summary.Outcome));
        if (summary.Outcome == ExchangeOutcome.UpstreamFailed)
        {
            var error = errorCode ?? (summary.Status >= 400 ? $"{summary.Status}" : "incomplete_response");
            span.SetStatus(ActivityStatusCode.Error).SetTag("error.type", error);
        }
    }

    public static string? Short(string? name) => name?.Length > LongestName ? name[..LongestName] : name;

    private static string? ProviderAt(string host) =>
        Array.Find(Providers, known => host.EndsWith(known.HostEnding, StringComparison.Ordinal)).Name;
}
