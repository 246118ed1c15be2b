using System.Buffers;
using Citations.Core.AppMarkers;
using Citations.Core.Dialects;
using Citations.Core.Exchanges;
using Citations.Core.Framing;

namespace Citations.Core;

/// <summary>
/// One request and its response. Push the response's bytes, cut anywhere, and get the client's bytes and the records.
/// Nothing in a response makes it throw. It is not thread-safe.
/// </summary>
public sealed class Exchange : IDisposable
{
    private readonly ClientOutput _output = new();
    private readonly BodyReader _body;
    private readonly Reading _reading;

    /// <param name="options">The route's settings.</param>
    /// <param name="info">What goes into each record besides the citation.</param>
    /// <param name="request">The request's body, or nothing if it is not known. It must not change while the exchange lives.</param>
    /// <param name="onRecord">Gets each record as soon as nothing later can change it.</param>
    /// <exception cref="ArgumentException">The options name a dialect that does not exist, or have a template that cannot be used.</exception>
    public Exchange(CitationOptions options, ExchangeInfo info, ReadOnlyMemory<byte> request, Action<CitationRecord> onRecord)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(info);
        AppSyntaxes.Validate(options);
        var dialect = DialectRegistry.For(options.Dialect, info.Path);
        var upstream = PreparedRequest.Of(request, dialect, options, info.Memory, info.Budget);
        dialect ??= DialectRegistry.For(info.Retrieval?.Dialect, path: null);
        _reading = new(options, info, dialect, upstream, onRecord);
        _body = new(options, info.Budget, _reading, _output);
        UpstreamRequest = upstream.Bytes;
        Status = new(_reading, _body, upstream);
    }

    /// <summary>The body to send to the provider: the request's own bytes, unless it had to be prepared.</summary>
    public ReadOnlyMemory<byte> UpstreamRequest { get; }

    /// <summary>Why the request cannot be prepared, and so should be answered with a 400 and not sent. Usually null.</summary>
    public string? Refusal => Status.Refusal?.Message;

    /// <summary>Whether the response reached its proper end, and was not an error.</summary>
    public bool IsComplete => _reading.Report.IsComplete;

    /// <summary>How often something passed through unread, by reason.</summary>
    public IReadOnlyDictionary<UnreadReason, int> Unread => _reading.Unread.ByReason;

    /// <summary>Once the response has ended: plain sentences on what was not read, and on sources of which none was cited.</summary>
    public IReadOnlyList<string> Notes => _reading.Notes();

    internal ExchangeStatus Status { get; }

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
    public void Finish(IBufferWriter<byte> client) => Finish(client, isCut: false);

    /// <summary>Returns the exchange's buffers to their pool.</summary>
    public void Dispose()
    {
        _body.Release();
        _reading.Release();
    }

    /// <summary>The same, for a host that knows whether the body was cut short. Some streams have no other sign of that.</summary>
    internal void Finish(IBufferWriter<byte> client, bool isCut)
    {
        _output.Begin(client);
        _body.Finish(isCut);
    }

    /// <summary>Takes the response's media type, in lower case. Returns false, and counts that, if it cannot be read.</summary>
    internal bool TryBegin(string? mediaType) => _body.TryBegin(mediaType);

    /// <summary>Once the response has ended: the source lists that were found, and why each candidate marker was taken or left.</summary>
    internal IEnumerable<string> Explain() => _reading.Explain();

    /// <summary>Counts something that the host could not pass to the engine.</summary>
    internal void CountUnread(UnreadReason reason) => _reading.Unread.Count(reason);

    /// <summary>Starts to parse the request and to search it for sources on another thread, so that the first marker finds that done.</summary>
    internal void ReadSourcesAhead()
    {
        if (_reading.Dialect is not null)
        {
            _ = Task.Run(() => _reading.Sources.Request.ReadAhead());
        }
    }
}
