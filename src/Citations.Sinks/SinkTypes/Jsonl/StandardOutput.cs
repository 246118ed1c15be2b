using Microsoft.Win32.SafeHandles;

namespace Citations.Sinks.SinkTypes.Jsonl;

/// <summary>Writes to standard output, and fails if no one reads it any more, which the console's own stream hides.</summary>
internal static class StandardOutput
{
    private const int Descriptor = 1;

    // Two sinks can share it, and their lines must not mix.
    private static readonly SemaphoreSlim Turn = new(1);

    public static async Task WriteAsync(ReadOnlyMemory<byte> lines, CancellationToken cancellationToken)
    {
        await Turn.WaitAsync(cancellationToken);
        try
        {
            // Only the console's stream waits for room in any kind of pipe, so it writes all but the last byte.
            using var console = Console.OpenStandardOutput();
            console.Write(lines.Span[..^1]);
            if (!TryWriteToPipe(lines.Span[^1..]))
            {
                console.Write(lines.Span[^1..]);
            }
        }
        finally
        {
            Turn.Release();
        }
    }

    /// <summary>Returns false for a file, and for a pipe that is full, and so has a reader.</summary>
    private static bool TryWriteToPipe(ReadOnlySpan<byte> bytes)
    {
        const int FullOnLinux = 11, FullOnMacOS = 35;
        using var pipe = OperatingSystem.IsWindows()
            ? null
            : new FileStream(new SafeFileHandle(Descriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (pipe is not { CanSeek: false })
        {
            return false;
        }

        try
        {
            pipe.Write(bytes);
            return true;
        }
        catch (IOException error) when (error.HResult is FullOnLinux or FullOnMacOS)
        {
            return false;
        }
    }
}
