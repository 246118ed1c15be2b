namespace Citations.Gateway.Proxy;

/// <summary>
/// Runs each event from the upstream's socket to the client's on one thread. Handing it from thread to thread costs more
/// than reading it. This is for the whole process, so it is the program's choice and never the libraries'.
/// </summary>
internal static class InlineSockets
{
    private const string Variable = "DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS";
    private const int ThreadsForLongWork = 16;

    public static bool AreOn => Environment.GetEnvironmentVariable(Variable) == "1";

    /// <summary>The runtime has only a variable for this, which it reads when the first socket is made. An operator's own value stays.</summary>
    public static void TurnOnByDefault()
    {
        Environment.SetEnvironmentVariable(Variable, Environment.GetEnvironmentVariable(Variable) ?? "1");

        // Long work goes to the pool, which past its minimum adds only a thread or two a second. New connections would wait behind that work.
        ThreadPool.GetMinThreads(out var workers, out var completionPorts);
        ThreadPool.SetMinThreads(workers + ThreadsForLongWork, completionPorts);
    }
}
