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
/// A declared length is only a promise, so the buffer grows with the bytes that have come.
/// </summary>
internal sealed class RequestBuffer(MemoryBudget budget, int limit) : IDisposable
{
    // The documents in a request are decoded again when they are cited.
    private const int CostPerByte = 2;
    private const int Growth = 2;

    private MemoryBudget.Share _share = new(budget);
    private byte[] _bytes = [];
    private int _length;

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

        Body = _bytes.AsMemory(0, _length);
        return null;
    }

    private bool TryMakeRoom(long length, long longest, bool isWhole)
    {
        var capacity = length <= _bytes.Length ? _bytes.Length : isWhole ? length : Math.Min(length * Growth, Math.Max(longest, length));
        if (!_share.TryCover(Math.Max(capacity, length * CostPerByte)))
        {
            return false;
        }

        Array.Resize(ref _bytes, (int)capacity);
        return true;
    }
}
