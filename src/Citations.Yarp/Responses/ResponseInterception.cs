using Citations.Core;
using Citations.Core.Settings;

namespace Citations.Yarp.Responses;

/// <summary>Puts a <see cref="CitationStream"/> between the upstream's body and YARP's copy loop, and keeps the headers true.</summary>
internal static class ResponseInterception
{
    private const string EventStream = "text/event-stream";

    private static readonly string[] HeadersAboutTheBytes = ["Content-Length", "Content-Encoding", "Content-MD5", "Content-Digest", "Repr-Digest", "Digest", "ETag"];

    public static async ValueTask StartAsync(HttpResponseMessage response, ProxiedExchange exchange)
    {
        var (headers, settings) = (exchange.Context.Response.Headers, exchange.Route.Settings);
        headers[CitationHeaders.ExchangeId] = exchange.Id;
        if (!response.IsSuccessStatusCode)
        {
            return;
        }

        var (coding, mediaType) = (string.Join(',', response.Content.Headers.ContentEncoding), response.Content.Headers.ContentType?.MediaType?.ToLowerInvariant());
        if (!ContentCodings.TryFind(coding, out var decompress) || mediaType is not (null or EventStream or "application/json" or "text/plain"))
        {
            exchange.CountUnread(decompress is null && coding.Length > 0 ? UnreadReason.UnknownEncoding : UnreadReason.UnknownDialect);
            return;
        }

        var upstream = await response.Content.ReadAsStreamAsync(exchange.Context.RequestAborted);
        var isObserving = settings.Options.Mode == CitationMode.Observe;
        if (isObserving && decompress is not null)
        {
            response.Content = new StreamContent(new CitationStream(upstream, exchange, new(decompress, exchange)));
            return;
        }

        var heartbeat = mediaType == EventStream ? settings.Heartbeat : null;
        if (!isObserving || heartbeat is not null)
        {
            Array.ForEach(HeadersAboutTheBytes, name => headers.Remove(name));
        }

        response.Content = new StreamContent(new CitationStream(decompress?.Invoke(upstream) ?? upstream, exchange, observer: null)
        {
            Heartbeat = heartbeat,

            // Where only the connection's end ends the body, the compression's own ending was the client's one way to see a cut.
            RequiresEnding = decompress is not null && response.Version.Major == 1 && response.Content.Headers.ContentLength is null && response.Headers.TransferEncodingChunked != true,
        });
    }
}
