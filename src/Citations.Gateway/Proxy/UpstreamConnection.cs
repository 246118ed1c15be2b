using System.Net.Sockets;

namespace Citations.Gateway.Proxy;

/// <summary>
/// A connection that drops what is written after the upstream has hung up. An upstream can refuse a request before it has all of it,
/// and the handler reads that answer only once it has written the rest. Without an answer, the read fails instead.
/// </summary>
internal sealed class UpstreamConnection(Socket socket, Action onClosed) : NetworkStream(socket, ownsSocket: true)
{
    private bool _hasPeerLeft;

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var writing = _hasPeerLeft ? default : base.WriteAsync(buffer, cancellationToken);
        return writing.IsCompletedSuccessfully ? writing : FinishAsync(writing);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            onClosed();
        }

        base.Dispose(disposing);
    }

    private async ValueTask FinishAsync(ValueTask writing)
    {
        try
        {
            await writing;
        }
        catch (IOException error)
            when (error.InnerException is SocketException { SocketErrorCode: SocketError.ConnectionReset or SocketError.Shutdown })
        {
            _hasPeerLeft = true;
        }
    }
}
