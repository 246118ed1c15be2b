using System.Net;
using System.Text;
using Citations.Core.Settings;

namespace Citations.Sinks.SinkTypes;

/// <summary>A URL that batches are posted to, and what its answers mean for delivery.</summary>
internal sealed class HttpDestination(Uri url, IReadOnlyDictionary<string, string> headers) : IDisposable
{
    // A redirect would turn the POST into a GET, whose 200 would lose the batch.
    private readonly HttpClient _client = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        ActivityHeadersPropagator = null,
        SslOptions = { CertificateChainPolicy = OfflineChain.Policy() },
    })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    public static Dictionary<string, string> ReadHeaders(SettingsReader settings)
    {
        var headers = settings.Map("headers");
        using var trial = new HttpRequestMessage();
        bool CanSend(string name, string value) => Ascii.IsValid(value) && !value.Any(char.IsControl) && trial.Headers.TryAddWithoutValidation(name, value);
        foreach (var (name, _) in headers.Where(header => !CanSend(header.Key, header.Value)))
        {
            settings.Report($"headers.{name}", "cannot be sent as a request header.");
        }

        return headers;
    }

    /// <summary>Returns the answer to a batch that was accepted. The caller disposes it.</summary>
    public async Task<HttpResponseMessage> PostAsync(
        ReadOnlyMemory<byte> body, string contentType, IEnumerable<KeyValuePair<string, string>> moreHeaders, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url);
        request.Content = new ReadOnlyMemoryContent(body) { Headers = { ContentType = new(contentType) } };
        foreach (var (name, value) in headers.Concat(moreHeaders))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken);
        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using (response)
        {
            throw FailureOf(response);
        }
    }

    public void Dispose() => _client.Dispose();

    private static Exception FailureOf(HttpResponseMessage response)
    {
        var message = $"the receiver answered {(int)response.StatusCode}";

        // Only these say that the content is at fault. A 401 or a 404 is about the setup, and the records can wait for that to be fixed.
        if (response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.RequestEntityTooLarge or HttpStatusCode.UnprocessableContent)
        {
            return new SinkRefusedException(message);
        }

        var retryAfter = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - DateTimeOffset.UtcNow;
        return retryAfter is { } wait ? new SinkBusyException(message, wait) : new HttpRequestException(message);
    }
}
