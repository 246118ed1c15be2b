using Citations.Gateway.Configuration;
using Citations.Yarp;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using EvaluationEvent = Citations.Yarp.Telemetry.EvaluationEvent;

namespace Citations.Gateway.Telemetry;

/// <summary>
/// Logs, metrics and traces. A signal is exported over OTLP only if the <c>OTEL_*</c> variables give it an endpoint.
/// ASP.NET's and HttpClient's own instrumentation stays off: it records URLs, and a URL can hold a key.
/// </summary>
internal static class GatewayTelemetry
{
    public const string MeterName = "Citations.Gateway";

    private const string RuntimeMeter = "System.Runtime";

    /// <summary>Logs go to standard error, which leaves standard output to the <c>jsonl</c> sink.</summary>
    public static ILoggerFactory CreateLogging(GatewayConfig config) => LoggerFactory.Create(logging =>
    {
        var (settings, variables) = (config.Process.Log, Variables(config));
        logging.AddFilter((category, level) => level >= settings.Level && IsSafe(category ?? "", level));
        logging.AddFilter<ConsoleLoggerProvider>(EvaluationEvent.Category, LogLevel.None);
        logging.AddFilter<OpenTelemetryLoggerProvider>(EvaluationEvent.Category, EvaluationEvent.Level);
        _ = settings.Format == LogFormat.Json || (settings.Format == LogFormat.Auto && Console.IsErrorRedirected)
            ? logging.AddJsonConsole(console => (console.TimestampFormat, console.UseUtcTimestamp) = ("O", true))
            : logging.AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss "));

        // A reader of the logs that has stalled must not stall the streams.
        logging.AddConsole(console => (console.LogToStandardErrorThreshold, console.QueueFullMode) = (LogLevel.Trace, ConsoleLoggerQueueFullMode.DropWrite));
        if (Exports(variables, "LOGS"))
        {
            logging.Services.AddSingleton<IConfiguration>(variables).AddOpenTelemetry().ConfigureResource(Describe)
                .WithLogging(logs => logs.AddOtlpExporter(name: "logs", OwnSettings(variables, "LOGS")));
        }
    });

    public static void AddTo(WebApplicationBuilder builder, GatewayConfig config)
    {
        var variables = Variables(config);
        builder.Configuration.AddConfiguration(variables);
        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(Describe);
        telemetry.WithMetrics(metrics =>
        {
            metrics.AddMeter(CitationsExtensions.TelemetryName, MeterName, RuntimeMeter)
                .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0);

            // The SDK sets aside room for 2,000 series of each instrument, and the runtime's have a handful.
            metrics.AddView(instrument => instrument.Meter.Name == RuntimeMeter ? new() { CardinalityLimit = 100 } : null);
            _ = Exports(variables, "METRICS") ? metrics.AddOtlpExporter(name: "metrics", OwnSettings(variables, "METRICS")) : metrics;
        });
        if (Exports(variables, "TRACES"))
        {
            telemetry.WithTracing(traces => traces.AddSource(CitationsExtensions.TelemetryName)
                .AddOtlpExporter(name: "traces", OwnSettings(variables, "TRACES")));
        }
    }

    public static void MapMetrics(WebApplication app)
    {
        // With OTEL_SDK_DISABLED there is no exporter to ask.
        if (!string.Equals(app.Configuration["OTEL_SDK_DISABLED"], "true", StringComparison.OrdinalIgnoreCase))
        {
            app.MapPrometheusScrapingEndpoint("/metrics");
        }
    }

    /// <summary>
    /// Below a warning, ASP.NET and YARP log URLs and headers, so no setting turns that on. The forwarder's failures
    /// and a port that cannot be opened are reported in our own words.
    /// </summary>
    private static bool IsSafe(string category, LogLevel level) =>
        category.StartsWith("Citations.", StringComparison.Ordinal) || (level >= LogLevel.Warning && !IsSilenced(category));

    private static bool IsSilenced(string category) => category
        is "Yarp.ReverseProxy.Forwarder.HttpForwarder" or "Microsoft.Extensions.Hosting.Internal.Host" or "Microsoft.AspNetCore.Hosting.Diagnostics";

    private static IConfigurationRoot Variables(GatewayConfig config) => new ConfigurationBuilder()
        .AddInMemoryCollection(config.Source.Environment
            .Where(pair => pair.Key.StartsWith("OTEL_", StringComparison.Ordinal))
            .Select(pair => KeyValuePair.Create(pair.Key, (string?)pair.Value)))
        .Build();

    private static bool Exports(IConfiguration variables, string signal) => variables[$"OTEL_{signal}_EXPORTER"] is { Length: > 0 } exporters
        ? exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp")
        : variables[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"] is { Length: > 0 } || variables["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 };

    /// <summary>An exporter that is added for one signal reads only the variables that all signals share.</summary>
    private static Action<OtlpExporterOptions> OwnSettings(IConfiguration variables, string signal) => exporter =>
    {
        string? Own(string name) => variables[$"OTEL_EXPORTER_OTLP_{signal}_{name}"] is { Length: > 0 } value ? value : null;
        exporter.Headers = Own("HEADERS") ?? exporter.Headers;
        exporter.Protocol = Own("PROTOCOL") switch
        {
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            "grpc" => OtlpExportProtocol.Grpc,
            _ => exporter.Protocol,
        };
        if (Uri.TryCreate(Own("ENDPOINT"), UriKind.Absolute, out var endpoint))
        {
            exporter.Endpoint = endpoint;
        }
    };

    // The variables are read again afterwards, so that OTEL_SERVICE_NAME wins.
    private static void Describe(ResourceBuilder resource) =>
        resource.AddService("citations-gateway", serviceVersion: typeof(GatewayTelemetry).Assembly.GetName().Version?.ToString(3)).AddEnvironmentVariableDetector();
}
