using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Responses;

/// <summary>The body of an event stream that passes unread. YARP would hold its headers until the first event.</summary>
internal sealed class HeadersFirstStream(Stream body, HttpResponse response) : ReadOnlyStream
{
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        response.HasStarted ? body.ReadAsync(buffer, cancellationToken) : FlushAndReadAsync(buffer, cancellationToken);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            body.Dispose();
        }

        base.Dispose(disposing);
    }

    private async ValueTask<int> FlushAndReadAsync(Memory<byte> buffer, CancellationToken cancellationToken)
    {
        await response.BodyWriter.FlushAsync(cancellationToken);
        return await body.ReadAsync(buffer, cancellationToken);
    }
}
