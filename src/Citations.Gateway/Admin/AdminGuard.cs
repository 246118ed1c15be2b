using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;

namespace Citations.Gateway.Admin;

/// <summary>Decides who may read the records: whoever has the token, or without one, programs on this machine but not web pages.</summary>
internal sealed class AdminGuard(Func<string?> currentToken)
{
    public Task InvokeAsync(HttpContext context, RequestDelegate next) => Refuse(context.Request) is { } refusal ? refusal.ExecuteAsync(context) : next(context);

    // Hashes have one length, so comparing them tells nothing about the token's.
    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static bool IsLoopbackName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static bool IsOwnOrigin(HttpRequest request) =>
        Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin) && origin.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);

    private static bool HasToken(HttpRequest request, string token) =>
        request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var given]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Hash(given), Hash(token));

    private IResult? Refuse(HttpRequest request)
    {
        if (request.Headers.Origin.Count > 0 && !IsOwnOrigin(request))
        {
            return Results.Problem("Requests from other web pages are not accepted.", statusCode: StatusCodes.Status403Forbidden);
        }

        if (currentToken() is not { } token)
        {
            // A web page can point a name of its own at 127.0.0.1, but the name still shows in Host.
            return IsLoopbackName(request.Host.Host)
                ? null
                : Results.Problem("Without admin.token, the Host must be localhost or a loopback address.", statusCode: StatusCodes.Status403Forbidden);
        }

        if (request.HttpContext.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null || HasToken(request, token))
        {
            return null;
        }

        request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem("Send admin.token as \"Authorization: Bearer <token>\".", statusCode: StatusCodes.Status401Unauthorized);
    }
}
