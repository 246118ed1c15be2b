namespace Citations.Gateway.Proxy;

/// <summary>Fits the runtime to many slow streams. This is for the whole process, so it is the program's choice and never the libraries'.</summary>
internal static class RuntimeSettings
{
    private const string InlineSocketsVariable = "DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS";
    private const string PooledArraysVariable = "DOTNET_SYSTEM_BUFFERS_SHAREDARRAYPOOL_MAXARRAYSPERPARTITION";
    private const int ThreadsForLongWork = 16;

    public static bool HasInlineSockets => Environment.GetEnvironmentVariable(InlineSocketsVariable) == "1";

    /// <summary>The runtime has only variables for these, and reads each once, so this has to come before any other work.</summary>
    public static void Apply()
    {
        // Handing an event from thread to thread costs more than reading it.
        SetUnlessSet(InlineSocketsVariable, "1");

        // HTTP/2 rents 16 KB for each event that waits to be read. With the usual 32 arrays, a bunch of events is garbage to collect.
        SetUnlessSet(PooledArraysVariable, "256");

        // Long work goes to the pool, which past its minimum adds only a thread or two a second. New connections would wait behind that work.
        ThreadPool.GetMinThreads(out var workers, out var completionPorts);
        ThreadPool.SetMinThreads(workers + ThreadsForLongWork, completionPorts);
    }

    private static void SetUnlessSet(string variable, string value) =>
        Environment.SetEnvironmentVariable(variable, Environment.GetEnvironmentVariable(variable) ?? value);
}
