using System.Diagnostics;
using Citations.Core.Answers;
using Citations.Core.Records;

namespace Citations.Yarp.Telemetry;

/// <summary>An exchange as a span, in the GenAI conventions' names. It has no path, query, header or text.</summary>
internal static class ExchangeSpan
{
    private const int LongestName = 128;

    private static readonly ActivitySource Source = new(CitationsExtensions.TelemetryName);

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

    public static void Describe(Activity span, ExchangeSummary summary, Transcript transcript, string? upstream, string? errorCode)
    {
        var (operation, request, usage) = (transcript.Dialect?.Operation ?? "chat", transcript.Request.Root, transcript.Usage);
        var server = Uri.TryCreate(upstream, UriKind.Absolute, out var url) ? url : null;
        var provider = Array.Find(Providers, known => server?.Host.EndsWith(known.HostEnding, StringComparison.Ordinal) == true).Name ?? transcript.Dialect?.Provider;
        var model = Short(request["model"].String ?? summary.Model);
        span.DisplayName = $"{operation} {model}".TrimEnd();
        span.SetTag("gen_ai.operation.name", operation).SetTag("gen_ai.provider.name", provider).SetTag("gen_ai.request.model", model)
            .SetTag("gen_ai.request.stream", request["stream"].IsTrue ? true : null)
            .SetTag("gen_ai.response.id", Short(summary.ResponseId)).SetTag("gen_ai.response.model", Short(summary.Model))
            .SetTag("gen_ai.usage.input_tokens", usage?.Input).SetTag("gen_ai.usage.output_tokens", usage?.Output)
            .SetTag("gen_ai.usage.cache_read.input_tokens", usage?.CacheRead).SetTag("gen_ai.usage.cache_write.input_tokens", usage?.CacheWrite)
            .SetTag("gen_ai.usage.reasoning.output_tokens", usage?.Reasoning)
            .SetTag("server.address", server?.Host).SetTag("server.port", server?.Port).SetTag("http.response.status_code", summary.Status)
            .SetTag("citations.exchange_id", summary.Id).SetTag("citations.route", summary.Route).SetTag("citations.outcome", WireName.Of(summary.Outcome));
        if (summary.Outcome == ExchangeOutcome.UpstreamFailed)
        {
            span.SetStatus(ActivityStatusCode.Error).SetTag("error.type", errorCode ?? (summary.Status >= 400 ? $"{summary.Status}" : "incomplete_response"));
        }
    }

    private static string? Short(string? name) => name?.Length > LongestName ? name[..LongestName] : name;
}
