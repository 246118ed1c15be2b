using System.Buffers;
using Citations.Core.Exchanges;
using Citations.Core.Hosting;
using Citations.Core.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Citations.Yarp.Requests;

/// <summary>Tells the requests whose responses are worth reading from uploads, listings and the like.</summary>
internal static class AnswerRequests
{
    private static readonly string[] OtherEndpoints =
    [
        "/embeddings", "/embed", "/rerank", "/moderations", "/images", "/audio", "/files", "/uploads", "/batches", "/threads", "/vector_stores",
        "/fine_tuning", "/count_tokens", "/input_tokens", ":countTokens", ":embedContent", ":batchEmbedContents",
        "/api/show", "/api/pull", "/api/push", "/api/create", "/api/copy", "/retrieve", "/guardrail", "/async-invoke",
    ];

    private static readonly SearchValues<string> OtherSegments =
        SearchValues.Create([.. OtherEndpoints.Select(other => $"{other}/")], StringComparison.Ordinal);

    private static readonly string[] TakeAnswerBodies = ["/count_tokens", "/input_tokens", "/messages/batches"];

    // An Assistants run is answered in a form that no dialect reads, which has to be counted.
    private static readonly string[] AssistantsRuns = ["/runs", "/submit_tool_outputs"];

    public static Retrieval? RetrievalOf(HttpRequest request) =>
        ProviderApis.RetrievalOf(request.Method, request.Path.Value, name => request.Query[name]);

    public static bool IsWebSocket(HttpRequest request)
    {
        var protocol = request.HttpContext.Features.Get<IHttpExtendedConnectFeature>()?.Protocol ?? request.Headers.Upgrade;
        return string.Equals(protocol, "websocket", StringComparison.OrdinalIgnoreCase);
    }

    public static bool MayAskForAnswer(HttpRequest request, CitationOptions options)
    {
        if (!HttpMethods.IsPost(request.Method))
        {
            return false;
        }

        // On a path that no dialect owns, only the response's shape can tell.
        var path = request.Path.Value ?? "";
        var mayBeJson = request.HasJsonContentType() || (options.Dialect is not null && request.ContentType is null);
        return ProviderApis.IsAnswerPath(path) || (mayBeJson && !IsOtherEndpoint(path));
    }

    /// <summary>Whether a request that gets no answer now can hold earlier ones, with the gateway's edits in them.</summary>
    public static bool MayBringEditsBack(HttpRequest request, CitationOptions options) =>
        options.IsRewriting && HttpMethods.IsPost(request.Method) && EndsWithAny(request.Path.Value ?? "", TakeAnswerBodies);

    private static bool IsOtherEndpoint(string path) =>
        ($"{path}/".AsSpan().ContainsAny(OtherSegments) && !EndsWithAny(path, AssistantsRuns)) || ProviderApis.IsOtherBedrockPath(path);

    private static bool EndsWithAny(string path, string[] endings) => endings.Any(ending => path.EndsWith(ending, StringComparison.Ordinal));
}
