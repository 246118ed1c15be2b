using System.Globalization;
using Citations.Yarp.Settings;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Transforms;

namespace Citations.Yarp.Signing;

/// <summary>Signs each attempt for the upstream. A request has one only once its caller's own signature has been checked.</summary>
internal sealed class UpstreamSigner(AwsSettings aws, string service, TimeProvider time)
{
    private string _bodyHash = "";

    /// <summary>Takes the body as it is sent, which preparing may have changed.</summary>
    public void Cover(ReadOnlySpan<byte> body) => _bodyHash = Signature.HashOf(body);

    /// <summary>It has to come after every transform that changes the address or a signed header.</summary>
    public void Sign(RequestTransformContext context)
    {
        var request = context.ProxyRequest;
        var address = request.RequestUri ??= RequestUtilities.MakeDestinationAddress(context.DestinationPrefix, context.Path, context.Query.QueryString);
        var signature = new Signature(time.GetUtcNow().ToString(Signature.TimeFormat, CultureInfo.InvariantCulture), aws.Region, service);

        // YARP takes the caller's own host off only after this.
        var isCallers = request.Headers.Host is null || request.Headers.Host == context.HttpContext.Request.Headers.Host;
        request.Headers.Host = isCallers ? address.Authority : request.Headers.Host;
        Set(request, Signature.TimeHeader, signature.Time);
        Set(request, Signature.BodyHashHeader, _bodyHash);
        if (aws.SessionToken is { } token)
        {
            Set(request, Signature.TokenHeader, token);
        }

        var headers = SignedHeadersOf(request);
        var value = signature.Of(aws.SecretAccessKey, request.Method.Method, address.PathAndQuery, headers, _bodyHash);
        var names = string.Join(';', headers.Select(header => header.Name));
        Set(request, "Authorization", $"{Signature.Algorithm} Credential={aws.AccessKeyId}/{signature.Scope}, SignedHeaders={names}, Signature={value}");
    }

    private static void Set(HttpRequestMessage request, string name, string value)
    {
        request.Headers.Remove(name);
        request.Headers.TryAddWithoutValidation(name, value);
    }

    /// <summary>Those that AWS requires. A header with several values is sent as one line.</summary>
    private static List<(string Name, IEnumerable<string?> Values)> SignedHeadersOf(HttpRequestMessage request) =>
    [
        .. request.Headers.NonValidated.Concat(request.Content?.Headers.NonValidated.AsEnumerable() ?? [])
            .Select(header => (Name: header.Key.ToLowerInvariant(), Values: (IEnumerable<string?>)[header.Value.ToString()]))
            .Where(header => header.Name is "host" or "content-type" || header.Name.StartsWith("x-amz-", StringComparison.Ordinal))
            .OrderBy(header => header.Name, StringComparer.Ordinal),
    ];
}
