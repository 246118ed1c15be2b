using System.Buffers;
using Citations.Core.Answers;
using Citations.Core.Bodies;
using Citations.Core.Dialects;
using Citations.Core.Json;
using Citations.Core.Preparing;
using Citations.Core.Records;
using Citations.Core.Settings;
using Citations.Core.Sources;

namespace Citations.Core;

/// <summary>
/// One request and its response. Push the response's bytes, cut anywhere, and get the client's bytes and the records.
/// Nothing in a response makes it throw. It is not thread-safe.
/// </summary>
public sealed class Exchange : IDisposable
{
    private readonly ClientOutput _output = new();
    private readonly BodyReader _body;
    private readonly bool _hasLargeRequest;

    /// <param name="options">The route's settings.</param>
    /// <param name="info">What goes into each record besides the citation.</param>
    /// <param name="request">The request's body, or nothing if it is not known. It must not change while the exchange lives.</param>
    /// <param name="onRecord">Gets each record as soon as nothing later can change it.</param>
    /// <exception cref="ArgumentException">The options name a dialect that does not exist.</exception>
    public Exchange(CitationOptions options, ExchangeInfo info, ReadOnlyMemory<byte> request, Action<CitationRecord> onRecord)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(info);
        Transcript = new(options, info, new RequestBody(request), onRecord) { Dialect = DialectRegistry.For(options.Dialect, info.Path) };
        (_body, _hasLargeRequest) = (new(Transcript, _output), request.Length > SocketThread.MostBytesCopied);
        UpstreamRequest = Transcript.Dialect is { } dialect && Prepare(dialect) is { } edited ? edited : request;
    }

    /// <summary>The body to send to the provider: the request's own bytes, unless it had to be prepared.</summary>
    public ReadOnlyMemory<byte> UpstreamRequest { get; }

    /// <summary>Why the request cannot be prepared, and so should be answered with a 400 and not sent. Usually null.</summary>
    public string? Refusal => Error?.Message;

    /// <summary>Whether the response reached its proper end, and was not an error.</summary>
    public bool IsComplete => Transcript.IsComplete;

    /// <summary>How often something passed through unread, by reason.</summary>
    public IReadOnlyDictionary<UnreadReason, int> Unread => Transcript.Unread;

    internal ProviderError? Error { get; private set; }

    internal Transcript Transcript { get; }

    /// <summary>Whether the rest of the response would pass unread.</summary>
    internal bool HasStopped => _body.HasStopped;

    internal bool IsBetweenFrames => _body.IsBetweenFrames;

    /// <summary>Whether pushing this many bytes could take long: they may finish a large frame, or cite a large request.</summary>
    internal bool MayTakeLong(long bytes) => _hasLargeRequest || bytes + _body.BufferedLength > SocketThread.MostBytesRead;

    /// <summary>Reads the next bytes of the response, and writes what the client should get for them.</summary>
    /// <returns>
    /// How many of the last bytes written tell the client that the answer is over; usually 0.
    /// Every record has been given out by then, so a host can store them before it sends those bytes.
    /// </returns>
    public int Push(ReadOnlyMemory<byte> upstream, IBufferWriter<byte> client)
    {
        _output.Begin(client);
        _body.Push(upstream);
        return _output.EndingLength;
    }

    /// <summary>Ends the response, whole or cut short: writes any text that was held back and gives out the remaining records.</summary>
    public void Finish(IBufferWriter<byte> client)
    {
        _output.Begin(client);
        _body.Finish();
    }

    /// <summary>Returns the exchange's buffers to their pool.</summary>
    public void Dispose()
    {
        _body.Release();
        Transcript.Release();
    }

    private byte[]? Prepare(Dialect dialect)
    {
        var (options, request, edit) = (Transcript.Options, Transcript.Request, new JsonEdit());
        try
        {
            if (Transcript.IsRewriting)
            {
                dialect.Restore(request, Transcript.Info.Memory, edit);
            }

            if (options.Prepare.ChangesRequests && request.Root.IsObject)
            {
                var preparation = new RequestPreparation(options, edit);
                dialect.Prepare(request.Root, preparation);
                request.Prepared = preparation.Sources;
            }

            return edit.IsEmpty ? null : edit.Apply(request.Json.Span);
        }
        catch (PreparationException error)
        {
            Error = new(400, "unpreparable_block", error.Message, error.Path);
            return null;
        }
    }
}
