using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Transforms;

namespace Citations.Yarp.Requests;

/// <summary>
/// Sends a path upstream as the client spelled it. YARP encodes the decoded path again,
/// which turns the <c>%2F</c> in a Bedrock ARN into <c>%252F</c>.
/// </summary>
internal static class RawPath
{
    private static readonly SearchValues<char> NeverRespelled =
        SearchValues.Create("/?&=:@,+-._~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    private static readonly UriCreationOptions AsItIs = new() { DangerousDisablePathAndQueryCanonicalization = true };

    /// <summary>It has to come after every transform that changes the path, the query or the destination.</summary>
    public static ValueTask Keep(RequestTransformContext context)
    {
        var request = context.HttpContext.Request;
        var target = context.HttpContext.Features.Get<IHttpRequestFeature>()?.RawTarget;
        if (target is not ['/', ..] || !target.AsSpan().ContainsAnyExcept(NeverRespelled))
        {
            return default;
        }

        // A route without citations does not refuse encoded dot segments, and is safe from them only because YARP encodes them again.
        if (context.ProxyRequest.RequestUri is not null || DotSegments.AreIn(request.Path))
        {
            return default;
        }

        var path = Respell(context.Path.Value ?? "", $"{request.PathBase.Value}{request.Path.Value}", target.Split('?')[0]);
        var query = string.Concat((context.Query.QueryString.Value ?? "").EnumerateRunes().Select(EscapeIfUnsafe));
        var address = RequestUtilities.MakeDestinationAddress(context.DestinationPrefix, PathString.Empty, QueryString.Empty);
        var prefix = address.GetLeftPart(UriPartial.Path);
        context.ProxyRequest.RequestUri = new($"{(path.Length > 0 ? prefix.TrimEnd('/') : prefix)}{path}{query}", AsItIs);
        return default;
    }

    /// <summary>The last segments, which the route's transforms have left as they came, get their spelling back.</summary>
    private static string Respell(string transformed, string received, string raw)
    {
        var (segments, decoded, spelled) = (transformed.Split('/'), received.Split('/'), DotSegments.Resolve(raw));
        var isUntouched = decoded.Length == spelled.Count;
        for (var fromEnd = 1; fromEnd < segments.Length; fromEnd++)
        {
            isUntouched &= fromEnd < decoded.Length && segments[^fromEnd] == decoded[^fromEnd];
            segments[^fromEnd] = isUntouched
                ? string.Concat(spelled[^fromEnd].EnumerateRunes().Select(EscapeIfUnsafe))
                : new PathString($"/{segments[^fromEnd]}").ToUriComponent()[1..];
        }

        return string.Join('/', segments);
    }

    /// <summary>These would end the request line or the path, or pass for a slash.</summary>
    private static string EscapeIfUnsafe(Rune character) =>
        character.Value is <= ' ' or >= 0x7F or '#' or '\\' ? Uri.EscapeDataString(character.ToString()) : character.ToString();
}
