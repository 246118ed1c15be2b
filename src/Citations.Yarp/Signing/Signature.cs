using System.Security.Cryptography;
using System.Text;

namespace Citations.Yarp.Signing;

/// <summary>AWS Signature Version 4, for one time, region and service.</summary>
/// <param name="Time">As the <c>x-amz-date</c> header has it.</param>
/// <param name="Region">The region.</param>
/// <param name="Service">The service's signing name.</param>
internal sealed record Signature(string Time, string Region, string Service)
{
    public const string Algorithm = "AWS4-HMAC-SHA256";
    public const string TimeFormat = "yyyyMMdd'T'HHmmss'Z'";
    public const string TimeHeader = "x-amz-date";
    public const string BodyHashHeader = "x-amz-content-sha256";
    public const string TokenHeader = "x-amz-security-token";

    public string Scope => $"{Time[..8]}/{Region}/{Service}/aws4_request";

    public static string HashOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <param name="secret">The secret access key.</param>
    /// <param name="method">The request's method.</param>
    /// <param name="target">Its path and query, as they are sent.</param>
    /// <param name="headers">The signed headers, in the order of their names, which are in lower case.</param>
    /// <param name="bodyHash">The body's SHA-256.</param>
    public string Of(string secret, string method, string target, List<(string Name, IEnumerable<string?> Values)> headers, string bodyHash)
    {
        var (path, query) = target.Split('?', 2) is [var before, var after] ? (before, after) : (target, "");
        string[] canonical =
        [
            method,
            CanonicalPath(path),
            CanonicalQuery(query),
            string.Concat(headers.Select(header => $"{header.Name}:{string.Join(',', header.Values.Select(Squeeze))}\n")),
            string.Join(';', headers.Select(header => header.Name)),
            bodyHash,
        ];
        var signed = $"{Algorithm}\n{Time}\n{Scope}\n{HashOf(Encoding.UTF8.GetBytes(string.Join('\n', canonical)))}";
        var key = Scope.Split('/').Aggregate(Encoding.UTF8.GetBytes("AWS4" + secret), Hmac);
        return Convert.ToHexStringLower(Hmac(key, signed));
    }

    private static byte[] Hmac(byte[] key, string text) => HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(text));

    private static string Squeeze(string? value) => string.Join(' ', (value ?? "").Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The path is already encoded, and is encoded once more.</summary>
    private static string CanonicalPath(string path)
    {
        var segments = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var end = segments.Length > 0 && path.EndsWith('/') ? "/" : "";
        return $"/{string.Join('/', segments.Select(Uri.EscapeDataString))}{end}";
    }

    private static string CanonicalQuery(string query)
    {
        static string Encode(string? text) => Uri.EscapeDataString(Uri.UnescapeDataString(text ?? ""));
        var parameters = query.Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(parameter => parameter.Split('=', 2))
            .Select(pair => (Name: Encode(pair[0]), Value: Encode(pair.ElementAtOrDefault(1))))
            .OrderBy(parameter => parameter.Name, StringComparer.Ordinal)
            .ThenBy(parameter => parameter.Value, StringComparer.Ordinal);
        return string.Join('&', parameters.Select(parameter => $"{parameter.Name}={parameter.Value}"));
    }
}
