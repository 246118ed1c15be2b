using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Threading.Channels;

namespace Citations.Testing;

/// <summary>An HTTP/1.1 server that a test drives byte by byte, for cuts, silences and broken connections.</summary>
public sealed class ScriptedUpstream : IDisposable
{
    private static readonly ConcurrentBag<Socket> DeadPorts = [];

    private readonly TcpListener _listener;
    private readonly Channel<UpstreamCall> _calls = Channel.CreateUnbounded<UpstreamCall>();
    private readonly List<Socket> _sockets = [];
    private int _received;

    public ScriptedUpstream(int port = 0)
    {
        _listener = new(IPAddress.Loopback, port);
        _listener.Start();
        Url = $"http://{_listener.LocalEndpoint}";
        _ = AcceptAsync();
    }

    public string Url { get; }

    public int Received => Volatile.Read(ref _received);

    /// <summary>A loopback port that refuses connections. It stays taken, or another test's server could get it, and these calls with it.</summary>
    public static int DeadPort()
    {
        var holder = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        holder.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        DeadPorts.Add(holder);
        return ((IPEndPoint)holder.LocalEndPoint!).Port;
    }

    /// <summary>A loopback port for a server that is about to start.</summary>
    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    public Task<UpstreamCall> NextAsync() => _calls.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Deadline);

    /// <summary>Answers every request from now on.</summary>
    public void Serve(Func<UpstreamCall, Task> answer) => _ = Task.Run(async () =>
    {
        await foreach (var call in _calls.Reader.ReadAllAsync())
        {
            _ = Task.Run(() => answer(call));
        }
    });

    public void Dispose()
    {
        _calls.Writer.TryComplete();
        _listener.Dispose();
        lock (_sockets)
        {
            _sockets.ForEach(socket => socket.Dispose());
        }
    }

    private static async Task<string?> ReadLineAsync(Stream input)
    {
        var (line, next) = (new List<byte>(), new byte[1]);
        while (await input.ReadAsync(next) > 0)
        {
            if (next[0] == '\n')
            {
                return Encoding.UTF8.GetString([.. line]).TrimEnd('\r');
            }

            line.Add(next[0]);
        }

        return null;
    }

    private static async Task<byte[]> ReadBodyAsync(Stream input, Dictionary<string, string> headers)
    {
        using var body = new MemoryStream();
        var isChunked = headers.ContainsKey("Transfer-Encoding");
        for (var length = isChunked ? -1 : int.Parse(headers.GetValueOrDefault("Content-Length", "0"), CultureInfo.InvariantCulture); length != 0;)
        {
            var piece = new byte[length = isChunked ? Convert.ToInt32(await ReadLineAsync(input) ?? throw new EndOfStreamException(), 16) : length];
            await input.ReadExactlyAsync(piece);
            body.Write(piece);
            length = isChunked && await ReadLineAsync(input) is not null ? length : 0;
        }

        return body.ToArray();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var socket = await _listener.AcceptSocketAsync();
            socket.NoDelay = true;
            lock (_sockets)
            {
                _sockets.Add(socket);
            }

            _ = ServeAsync(socket);
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            var input = new BufferedStream(new NetworkStream(socket));
            while (await ReadLineAsync(input) is { } requestLine)
            {
                var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
                while (await ReadLineAsync(input) is { Length: > 0 } header)
                {
                    headers[header.Split(':')[0]] = header.Split(':', 2)[1].Trim();
                }

                var body = await ReadBodyAsync(input, headers);
                Interlocked.Increment(ref _received);
                _calls.Writer.TryWrite(new(socket, requestLine.Split(' ')[0], requestLine.Split(' ')[1], headers, body, closed.Task));
            }
        }
        finally
        {
            closed.SetResult();
        }
    }
}

/// <summary>One request that has arrived, and the means to answer it. <c>Closed</c> completes when the caller hangs up.</summary>
public sealed record UpstreamCall(Socket Socket, string Method, string Target, IReadOnlyDictionary<string, string> Headers, byte[] Body, Task Closed)
{
    public string BodyText => Encoding.UTF8.GetString(Body);

    /// <summary>Starts a chunked response.</summary>
    public Task StartAsync(string contentType = "text/event-stream", params string[] headers) => HeadAsync(200, [$"Content-Type: {contentType}", "Transfer-Encoding: chunked", .. headers]);

    public Task SendAsync(string text) => SendAsync(Encoding.UTF8.GetBytes(text));

    public Task SendAsync(byte[] bytes) => RawAsync([.. Encoding.ASCII.GetBytes($"{bytes.Length:x}\r\n"), .. bytes, .. "\r\n"u8]);

    public Task EndAsync() => SendAsync([]);

    public Task RespondAsync(string body, int status = 200, string contentType = "text/event-stream", params string[] headers) =>
        RespondAsync(Encoding.UTF8.GetBytes(body), status, contentType, headers);

    /// <summary>Sends a whole response with its length.</summary>
    public async Task RespondAsync(byte[] body, int status = 200, string contentType = "text/event-stream", params string[] headers)
    {
        await HeadAsync(status, [$"Content-Type: {contentType}", $"Content-Length: {body.Length}", .. headers]);
        await RawAsync(body);
    }

    public Task HeadAsync(int status, string[] headers) => RawAsync(Encoding.UTF8.GetBytes($"HTTP/1.1 {status} Scripted\r\n{string.Concat(headers.Select(header => header + "\r\n"))}\r\n"));

    public Task RawAsync(byte[] bytes) => new NetworkStream(Socket).WriteAsync(bytes).AsTask();

    /// <summary>Closes the connection without ending the response.</summary>
    public void Cut() => Socket.Shutdown(SocketShutdown.Both);
}
