using System.Text;
using Citations.Core.Exchanges;
using Citations.Core.Hosting;
using Citations.Core.Settings;
using Microsoft.AspNetCore.Http;

namespace Citations.Yarp.Protocol;

/// <summary>Answers with one of the gateway's own errors, in the provider's shape.</summary>
internal static class ErrorResponse
{
    public static Task WriteAsync(HttpContext context, ProviderError error, CitationOptions options)
    {
        var body = Encoding.UTF8.GetBytes(ProviderApis.WriteError(error, options, context.Request.Path.Value));
        var response = context.Response;
        response.StatusCode = error.Status;
        response.ContentType = "application/json";
        response.ContentLength = body.Length;

        // Only OpenAI's shape has a place for the code.
        response.Headers[CitationHeaders.Error] = error.Code;
        response.Headers["x-amzn-ErrorType"] = ProviderApis.AwsTypeOf(error, options, context.Request.Path.Value);
        response.Headers.RetryAfter = error.Status == StatusCodes.Status429TooManyRequests ? "1" : null;
        return response.Body.WriteAsync(body).AsTask();
    }
}
