using Citations.Core.Dialects;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp;

/// <summary>Answers with an error of the gateway's own, in the provider's shape, so that SDKs raise the exception that their users expect.</summary>
internal static class GatewayErrors
{
    public static Task WriteAsync(HttpContext context, Dialect? dialect, ProviderError error)
    {
        var body = System.Text.Encoding.UTF8.GetBytes(dialect?.WriteError(error) ?? error.ToOpenAIJson());
        var response = context.Response;
        (response.StatusCode, response.ContentType, response.ContentLength) = (error.Status, "application/json", body.Length);
        return response.Body.WriteAsync(body).AsTask();
    }
}
