using System.Globalization;
using Citations.Core.Dialects;
using Citations.Core.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Citations.Yarp.Requests;

/// <summary>Tells the requests whose responses are worth reading from uploads, listings and the like.</summary>
internal static class AnswerRequests
{
    private static readonly string[] OtherEndpoints =
    [
        "/embeddings", "/embed", "/rerank", "/moderations", "/images/", "/audio/", "/files", "/uploads", "/batches", "/threads", "/vector_stores",
        "/fine_tuning", "/count_tokens", "/input_tokens", ":countTokens", ":embedContent", ":batchEmbedContents",
    ];

    /// <summary>The dialect whose stored answer the request fetches, if it does.</summary>
    public static Dialect? Retrieving(HttpRequest request) => DialectRegistry.All.FirstOrDefault(dialect => dialect.Retrieves(request.Method, request.Path.Value.AsSpan().TrimEnd('/')));

    /// <summary>The event after which the request resumes a stored stream, if it does.</summary>
    public static int? ResumesAfter(HttpRequest request, Dialect? dialect) =>
        dialect?.ResumeParameter is { } name && int.TryParse(request.Query[name], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static bool IsWebSocket(HttpRequest request) =>
        string.Equals(request.HttpContext.Features.Get<IHttpExtendedConnectFeature>()?.Protocol ?? request.Headers.Upgrade, "websocket", StringComparison.OrdinalIgnoreCase);

    public static bool MayBeAnswered(HttpRequest request, CitationOptions options)
    {
        var retrieves = Retrieving(request) is not null;
        if (retrieves || !HttpMethods.IsPost(request.Method))
        {
            return retrieves;
        }

        // On any other path, only the response's shape can tell.
        var path = request.Path.Value ?? "";
        return DialectRegistry.For(name: null, path) is not null
            || ((request.HasJsonContentType() || (options.Dialect is not null && request.ContentType is null))
                && !OtherEndpoints.Any(other => path.Contains(other, StringComparison.Ordinal)));
    }
}
