using System.Runtime.CompilerServices;

namespace Citations.Sinks.Sockets;

/// <summary>A host may resume work on the threads that watch its sockets. Anything long has to leave those, or every stream waits for it.</summary>
internal static class SocketThread
{
    /// <summary>
    /// The token for a database command. Npgsql cancels one with blocking I/O, under a lock that a socket's thread takes
    /// when the command ends, and each would wait for the other. So a command runs to its end or its own timeout.
    /// </summary>
    public static CancellationToken NeverCancel => CancellationToken.None;

    public static ConfiguredTaskAwaitable Leave() =>
        Task.CompletedTask.ConfigureAwait(Thread.CurrentThread.IsThreadPoolThread ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.ForceYielding);
}
