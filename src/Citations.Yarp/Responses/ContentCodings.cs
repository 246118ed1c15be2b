using System.IO.Compression;
using System.Net.Http.Headers;

namespace Citations.Yarp.Responses;

/// <summary>The kinds of compression that responses can be read through.</summary>
internal static class ContentCodings
{
    private const string AcceptEncoding = "Accept-Encoding";

    private static readonly Dictionary<string, Func<Stream, Stream>?> Decompressors = new(StringComparer.OrdinalIgnoreCase)
    {
        [""] = null,
        ["identity"] = null,
        ["gzip"] = stream => new GZipStream(stream, CompressionMode.Decompress),
        ["x-gzip"] = stream => new GZipStream(stream, CompressionMode.Decompress),
        ["deflate"] = stream => new DeflateReader(stream),
        ["br"] = stream => new BrotliStream(stream, CompressionMode.Decompress),
    };

    public static bool TryFind(string coding, out Func<Stream, Stream>? decompress) => Decompressors.TryGetValue(coding, out decompress);

    /// <summary>Keeps the upstream from choosing a coding, such as zstd, that would hide the response.</summary>
    public static void AcceptOnlyReadable(HttpRequestHeaders headers)
    {
        if (!headers.NonValidated.TryGetValues(AcceptEncoding, out var values))
        {
            return;
        }

        var offered = values.ToString().Split(',', StringSplitOptions.TrimEntries);
        var readable = Array.FindAll(offered, offer => Decompressors.ContainsKey(offer.Split(';')[0].Trim()));
        if (readable.Length < offered.Length)
        {
            headers.Remove(AcceptEncoding);
            headers.TryAddWithoutValidation(AcceptEncoding, readable.Length > 0 ? string.Join(", ", readable) : "identity");
        }
    }
}
