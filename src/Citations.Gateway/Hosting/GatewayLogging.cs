namespace Citations.Gateway.Hosting;

internal static class GatewayLogging
{
    /// <summary>Logs go to standard error, which leaves standard output to the <c>jsonl</c> sink.</summary>
    public static ILoggerFactory Create() => LoggerFactory.Create(logging => logging
        .AddSimpleConsole(console => console.SingleLine = true)
        .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)

        // Below this level YARP and ASP.NET log URLs, and a URL can hold a key.
        .AddFilter((category, level) => category?.StartsWith("Citations", StringComparison.Ordinal) == true || level >= LogLevel.Warning)

        // A port that cannot be opened is reported once, in plain words, by the command.
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None));
}
