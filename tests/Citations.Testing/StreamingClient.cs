using System.Text;

namespace Citations.Testing;

/// <summary>A response that a test reads piece by piece.</summary>
public sealed class StreamingClient(HttpResponseMessage response, Stream body) : IDisposable
{
    private readonly MemoryStream _received = new();

    public HttpResponseMessage Response => response;

    public string ExchangeId => response.Headers.GetValues("Citations-Exchange-Id").Single();

    public byte[] Bytes => _received.ToArray();

    public string Text => Encoding.UTF8.GetString(Bytes);

    /// <summary>A client that hangs up when a response is disposed, and does not drain it first.</summary>
    public static HttpClient CreateHttpClient(Uri baseAddress) =>
        new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, MaxResponseDrainSize = 0, RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8 })
        {
            BaseAddress = baseAddress,
            Timeout = Eventually.Deadline,
        };

    public static HttpRequestMessage Post(string path, string json, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = new StringContent(json, Encoding.UTF8, "application/json") };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return request;
    }

    public static async Task<StreamingClient> SendAsync(HttpClient http, HttpRequestMessage request, CancellationToken cancellationToken = default)
    {
        var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken);
        return new(response, await response.Content.ReadAsStreamAsync(cancellationToken));
    }

    public async Task ReadUntilAsync(string text)
    {
        while (!Text.Contains(text, StringComparison.Ordinal))
        {
            if (!await ReadAsync())
            {
                throw new EndOfStreamException($"The response ended without \"{text}\": {Text}");
            }
        }
    }

    public async Task<StreamingClient> ReadToEndAsync()
    {
        while (await ReadAsync())
        {
        }

        return this;
    }

    public async Task<bool> ReadAsync()
    {
        var buffer = new byte[64 << 10];
        var count = await body.ReadAsync(buffer).AsTask().WaitAsync(Eventually.Deadline);
        _received.Write(buffer, 0, count);
        return count > 0;
    }

    public void Dispose()
    {
        response.Dispose();
        _received.Dispose();
    }
}
