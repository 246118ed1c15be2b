using System.Runtime.CompilerServices;

namespace Citations.Core;

/// <summary>A host may run requests on the threads that watch its sockets. Anything long has to leave those, or every other stream waits for it.</summary>
internal static class SocketThread
{
    /// <summary>About a millisecond of parsing and scanning.</summary>
    public const int MostBytesRead = 64 << 10;

    /// <summary>About a millisecond of copying or decoding.</summary>
    public const int MostBytesCopied = 512 << 10;

    public static ConfiguredTaskAwaitable Leave() => LeaveIf(isLong: true);

    public static ConfiguredTaskAwaitable LeaveIf(bool isLong) =>
        Task.CompletedTask.ConfigureAwait(isLong && !Thread.CurrentThread.IsThreadPoolThread ? ConfigureAwaitOptions.ForceYielding : ConfigureAwaitOptions.None);
}
