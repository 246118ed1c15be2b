using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using Citations.Yarp.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace Citations.Yarp.Requests;

/// <summary>Tells callers apart by what they authenticate with. To take too much for a credential only keeps more of them apart.</summary>
internal static class Credentials
{
    private static readonly SearchValues<string> Signs =
        SearchValues.Create(["auth", "key", "token", "secret", "password", "jwt", "credential"], StringComparison.OrdinalIgnoreCase);

    /// <param name="request">The request.</param>
    /// <param name="aws">The route's keys. A signature differs for each request, and has been checked against them.</param>
    public static string HashOf(HttpRequest request, AwsSettings? aws)
    {
        var fields = request.QueryString.HasValue ? request.Headers.Concat(request.Query) : request.Headers;
        var lines = fields.Where(IsCredential).Select(field => $"{field.Key.ToLowerInvariant()}: {field.Value}\n");
        var credential = aws?.AccessKeyId ?? string.Concat(lines.Order(StringComparer.Ordinal));

        // Providers set cookies that change from one request to the next, so cookies count only where there is nothing else.
        credential = credential.Length > 0 ? credential : request.Headers.Cookie.ToString();
        return Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(credential)));
    }

    private static bool IsCredential(KeyValuePair<string, StringValues> field) =>
        field.Key.AsSpan().ContainsAny(Signs) && !field.Key.EndsWith("Idempotency-Key", StringComparison.OrdinalIgnoreCase);
}
