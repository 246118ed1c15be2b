using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Citations.Yarp.Settings;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Requests;

/// <summary>Tells callers apart by what they authenticate with. A field that only may be a credential counts as well as the others, never instead.</summary>
internal static partial class Credentials
{
    [GeneratedRegex(@"\A(?:authorization|key|(?:x-|x-goog-)?api-key)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ProvidersKey { get; }

    [GeneratedRegex(
        @"auth|token|secret|password|jwt|credential|.cookie|cookie.|(?<!idempotency-)key\z|(?:\b|_)key(?:\b|_)(?!\z)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PossibleCredential { get; }

    /// <param name="request">The request.</param>
    /// <param name="aws">The route's keys. A signature differs for each request, and has been checked against them.</param>
    public static string HashOf(HttpRequest request, AwsSettings? aws) =>
        Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(aws?.AccessKeyId ?? CredentialsIn(request))));

    private static string CredentialsIn(HttpRequest request)
    {
        var fields = request.QueryString.HasValue ? request.Headers.Concat(request.Query) : request.Headers;
        var found = fields.Where(field => PossibleCredential.IsMatch(field.Key)).ToList();
        var lines = found.Select(field => $"{field.Key.ToLowerInvariant()}: {field.Value}\n").Order(StringComparer.Ordinal);

        // Providers set cookies that change from one request to the next, so cookies count only without a provider's key.
        var cookies = found.Exists(field => ProvidersKey.IsMatch(field.Key)) ? "" : request.Headers.Cookie.ToString();
        return string.Concat(lines.Append(cookies));
    }
}
