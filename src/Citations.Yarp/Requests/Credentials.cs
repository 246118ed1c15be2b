using System.Security.Cryptography;
using System.Text;
using Citations.Yarp.Settings;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Requests;

/// <summary>Tells callers apart by what they authenticate with.</summary>
internal static class Credentials
{
    /// <param name="request">The request.</param>
    /// <param name="aws">The route's keys. A signature differs for each request, and has been checked against them.</param>
    public static string HashOf(HttpRequest request, AwsSettings? aws)
    {
        var headers = request.Headers
            .Where(header => AnswerSettings.IsCredential(header.Key) && !header.Key.Equals("Cookie", StringComparison.OrdinalIgnoreCase))
            .Select(header => $"{header.Key.ToLowerInvariant()}: {header.Value}\n")
            .Order(StringComparer.Ordinal);
        var key = request.QueryString.HasValue ? request.Query["key"].ToString() : "";
        var credential = aws?.AccessKeyId ?? string.Concat(headers) + key;

        // Providers set cookies that change from one request to the next, so cookies count only where there is nothing else.
        credential = credential.Length > 0 ? credential : request.Headers.Cookie.ToString();
        return Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(credential)));
    }
}
