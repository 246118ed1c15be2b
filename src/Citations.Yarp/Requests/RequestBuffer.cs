using System.Buffers;
using System.IO.Pipelines;
using Citations.Core;
using Citations.Core.Hosting;
using Citations.Core.Memory;
using Citations.Yarp.Protocol;
using Citations.Yarp.Streams;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Requests;

/// <summary>
/// Keeps a request's body, for source lookup and for retries, within the route's limit and the process's budget.
/// A declared length is only a promise, so unless it is small the buffer grows with the bytes that have come.
/// </summary>
internal sealed class RequestBuffer(MemoryBudget budget, int limit) : IDisposable
{
    // The documents in a request are decoded again when they are cited.
    private const int CostPerByte = 2;
    private const int Growth = 2;
    private const int LongestBelieved = 64 << 10;

    /// <summary>Below this, the requests in flight are a small part of the process, and packing them would only cost time.</summary>
    private const long LeastUseToPack = 16 << 20;

    private MemoryBudget.Share _share = new(budget);
    private byte[] _bytes = [];
    private int _length;
    private PackedBody? _packable;

    /// <summary>Null if the body was left for YARP to stream.</summary>
    public ReadOnlyMemory<byte>? Body { get; private set; }

    /// <summary>Why the body could not be kept, if it could not.</summary>
    public UnreadReason? Unread { get; private set; }

    /// <summary>Reads the body, unless that has been done. Returns the error for one that breaks off or passes the route's limit.</summary>
    public async ValueTask<ProviderError?> ReadAsync(HttpRequest request)
    {
        try
        {
            Unread ??= Body is null ? await FillAsync(request) : null;
            return null;
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            return GatewayErrors.ForBody(error);
        }
    }

    /// <summary>When many requests are waiting for their answers, starts to compress this one on another thread.</summary>
    public void PackIfCrowded()
    {
        if (_packable is not null && budget.Used > LeastUseToPack)
        {
            _ = Task.Run(_packable.Pack);
        }
    }

    public void Dispose() => _share.TryCover(0);

    private async ValueTask<UnreadReason?> FillAsync(HttpRequest request)
    {
        if (request.ContentLength > limit)
        {
            return UnreadReason.RequestTooLarge;
        }

        var reader = request.BodyReader;
        for (ReadResult read = default; !read.IsCompleted;)
        {
            read = await reader.ReadAsync(request.HttpContext.RequestAborted);
            var length = _length + read.Buffer.Length;
            await SocketThread.LeaveIf(length > SocketThread.MostBytesRead);
            if (length > limit || !TryMakeRoom(length, request.ContentLength ?? limit, isWhole: read.IsCompleted))
            {
                reader.AdvanceTo(read.Buffer.Start);
                request.Body = new ReplayStream(_bytes.AsMemory(0, _length), reader.AsStream(leaveOpen: true));
                _bytes = [];
                return length > limit ? UnreadReason.RequestTooLarge : UnreadReason.MemoryCap;
            }

            read.Buffer.CopyTo(_bytes.AsSpan(_length));
            _length = (int)length;
            reader.AdvanceTo(read.Buffer.End);
        }

        _packable = PackedBody.Suits(_length) ? new(_bytes, _length) : null;
        Body = _packable?.Memory ?? _bytes.AsMemory(0, _length);
        _bytes = [];
        return null;
    }

    private bool TryMakeRoom(long length, long longest, bool isWhole)
    {
        var expected = longest <= LongestBelieved ? longest : Math.Min(length * Growth, longest);
        var capacity = length <= _bytes.Length ? _bytes.Length : isWhole ? length : Math.Max(expected, length);
        if (!_share.TryCover(Math.Max(capacity, length * CostPerByte)))
        {
            return false;
        }

        if (capacity > _bytes.Length)
        {
            var larger = GC.AllocateUninitializedArray<byte>((int)capacity);
            _bytes.AsSpan(0, _length).CopyTo(larger);
            _bytes = larger;
        }

        return true;
    }
}
