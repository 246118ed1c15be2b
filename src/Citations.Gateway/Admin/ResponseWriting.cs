using System.Buffers;
using Citations.Core.Records;
using Citations.Sinks.Sockets;

namespace Citations.Gateway.Admin;

/// <summary>Sends a reply of any size as it is made, at its reader's pace.</summary>
internal static class ResponseWriting
{
    private const int MostBytesUnsent = 64 << 10;

    public static Task WriteRecordAsync(this HttpResponse response, CitationRecord record, CancellationToken cancellationToken) =>
        response.WritePieceAsync(RecordJson.Serialize(record), cancellationToken);

    public static async Task WritePieceAsync(this HttpResponse response, byte[] piece, CancellationToken cancellationToken)
    {
        response.BodyWriter.Write(piece);
        if (response.BodyWriter.UnflushedBytes > MostBytesUnsent)
        {
            await response.BodyWriter.FlushAsync(cancellationToken);

            // The reader's socket has woken this up, on a thread that the proxy needs too.
            await SocketThread.Leave();
        }
    }
}
