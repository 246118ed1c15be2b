using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Citations.Core.Hosting;
using Citations.Yarp.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.Features;

namespace Citations.Yarp.Signing;

/// <summary>Checks a caller's signature against the route's keys. All that can be is checked before the body is read.</summary>
internal sealed partial class SignedRequest(HttpRequest request, AwsSettings aws)
{
    private static readonly TimeSpan LongestSkew = TimeSpan.FromMinutes(5);

    private readonly Match _authorization = Authorization.Match(request.Headers.Authorization.ToString());
    private readonly string _time = request.Headers[Signature.TimeHeader].ToString();
    private readonly string? _declaredHash = request.Headers[Signature.BodyHashHeader];

    /// <summary>The name that the caller signed for, since Bedrock's endpoints have several.</summary>
    public string Service => Field("service");

    [GeneratedRegex(
        """
        \AAWS4-HMAC-SHA256\x20+Credential=(?<key>[^/,\s]+)/(?<scope>[0-9]{8}/(?<region>[a-z0-9-]+)/(?<service>[a-z0-9-]+)/aws4_request)
        ,\x20*SignedHeaders=(?<headers>[^,\s]+)
        ,\x20*Signature=(?<signature>[0-9a-f]{64})\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Authorization { get; }

    [GeneratedRegex(@"\A[0-9a-f]{64}\z")]
    private static partial Regex Sha256 { get; }

    public static bool HasSignature(HttpRequest request) => request.Headers.Authorization.ToString().StartsWith("AWS4-", StringComparison.Ordinal);

    public ProviderError? CheckHeaders(DateTimeOffset now)
    {
        var hasTime = DateTimeOffset.TryParseExact(_time, Signature.TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time);
        var names = Field("headers").Split(';');
        var isComplete = _authorization.Success && hasTime && names.Any(IsHost) && names.Contains(Signature.TimeHeader);
        return !HasSignature(request) ? SignatureErrors.Missing
            : !isComplete ? SignatureErrors.Incomplete
            : Field("key") != aws.AccessKeyId ? SignatureErrors.OtherKey
            : Field("region") != aws.Region || !Service.StartsWith("bedrock", StringComparison.Ordinal) ? SignatureErrors.OtherScope
            : (now - time).Duration() > LongestSkew ? SignatureErrors.Stale
            : _declaredHash is null ? null
            : !Sha256.IsMatch(_declaredHash) ? SignatureErrors.OtherBody
            : Check(_declaredHash);
    }

    /// <summary>Called once the headers have passed.</summary>
    public ProviderError? CheckBody(ReadOnlySpan<byte> body)
    {
        var hash = Signature.HashOf(body);
        return _declaredHash is null ? Check(hash) : _declaredHash == hash ? null : SignatureErrors.OtherBody;
    }

    // Over HTTP/2, AWS's Node client signs the pseudo-header.
    private static bool IsHost(string name) => name is "host" or ":authority";

    private string Field(string name) => _authorization.Groups[name].Value;

    private ProviderError? Check(string bodyHash)
    {
        var target = request.HttpContext.Features.Get<IHttpRequestFeature>()?.RawTarget is ['/', ..] raw ? raw : request.GetEncodedPathAndQuery();
        var headers = Field("headers").Split(';').Select(name => (name, (IEnumerable<string?>)request.Headers[IsHost(name) ? "host" : name]));
        var signature = new Signature(_time, aws.Region, Service);
        var expected = signature.Of(aws.SecretAccessKey, request.Method, target, [.. headers], bodyHash);
        var isSame = CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(expected), Encoding.ASCII.GetBytes(Field("signature")));
        return isSame && Field("scope") == signature.Scope ? null : SignatureErrors.Wrong;
    }
}
