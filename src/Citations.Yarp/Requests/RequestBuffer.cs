using System.Buffers;
using System.IO.Pipelines;
using Citations.Core;
using Citations.Core.Memory;
using Citations.Yarp.Streams;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Requests;

/// <summary>Keeps a request's body, for source lookup and for retries, within the route's limit and the process's budget.</summary>
internal sealed class RequestBuffer(MemoryBudget budget) : IDisposable
{
    // The documents in a request are decoded again when they are cited.
    private const int CostPerByte = 2;

    private MemoryBudget.Share _share = new(budget);

    /// <summary>Null if the body was left for YARP to stream.</summary>
    public ReadOnlyMemory<byte>? Body { get; private set; }

    /// <summary>Returns why the body could not be kept, if it could not.</summary>
    public async ValueTask<UnreadReason?> ReadAsync(HttpRequest request, int limit)
    {
        if (Reserve(request.ContentLength ?? 0, limit) is { } reason)
        {
            return reason;
        }

        await SocketThread.LeaveIf(request.ContentLength > SocketThread.MostBytesCopied);
        var body = new ArrayBufferWriter<byte>((int)Math.Max(request.ContentLength ?? 4096, 1));
        var reader = request.BodyReader;
        for (ReadResult read = default; !read.IsCompleted;)
        {
            read = await reader.ReadAsync(request.HttpContext.RequestAborted);
            await SocketThread.LeaveIf(body.WrittenCount + read.Buffer.Length > SocketThread.MostBytesRead);
            foreach (var segment in read.Buffer)
            {
                body.Write(segment.Span);
            }

            reader.AdvanceTo(read.Buffer.End);
            if (request.ContentLength is null && Reserve(body.WrittenCount, limit) is { } later)
            {
                request.Body = new ReplayStream(body.WrittenMemory, request.Body);
                return later;
            }
        }

        Body = body.WrittenMemory;
        return null;
    }

    public void Dispose() => _share.TryCover(0);

    private UnreadReason? Reserve(long length, int limit) =>
        length > limit ? UnreadReason.RequestTooLarge : _share.TryCover(length * CostPerByte) ? null : UnreadReason.MemoryCap;
}
