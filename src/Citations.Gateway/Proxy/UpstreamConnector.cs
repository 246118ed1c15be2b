using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Yarp.ReverseProxy.Transforms;

namespace Citations.Gateway.Proxy;

/// <summary>
/// Opens connections to upstreams. Requests that could share an HTTP/2 connection wait in line for one, and when it never comes
/// the handler fails only the first and starts again for the next. Here, all that were waiting fail with it.
/// </summary>
internal sealed class UpstreamConnector
{
    private static readonly HttpRequestOptionsKey<long> WaitingSince = new(nameof(WaitingSince));

    private readonly ConcurrentDictionary<DnsEndPoint, long> _gaveUpAt = [];

    public static ValueTask NoteStart(RequestTransformContext context)
    {
        context.ProxyRequest.Options.Set(WaitingSince, Stopwatch.GetTimestamp());
        return default;
    }

    /// <param name="context">The upstream, and the request that is first in line.</param>
    /// <param name="connectTimeout">It goes on running through the TLS handshake.</param>
    public async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken connectTimeout)
    {
        var upstream = context.DnsEndPoint;
        if (context.InitialRequestMessage.Options.TryGetValue(WaitingSince, out var since) && since < _gaveUpAt.GetValueOrDefault(upstream))
        {
            throw new SocketException((int)SocketError.TimedOut);
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(upstream, connectTimeout);
            return new UpstreamConnection(socket, onClosed: () => NoteIfTimedOut(upstream, connectTimeout));
        }
        catch
        {
            NoteIfTimedOut(upstream, connectTimeout);
            socket.Dispose();
            throw;
        }
    }

    private void NoteIfTimedOut(DnsEndPoint upstream, CancellationToken connectTimeout)
    {
        if (connectTimeout.IsCancellationRequested)
        {
            _gaveUpAt[upstream] = Stopwatch.GetTimestamp();
        }
    }
}
