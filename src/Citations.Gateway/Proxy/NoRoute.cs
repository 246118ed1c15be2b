using Citations.Yarp.Protocol;
using Yarp.ReverseProxy.Configuration;

namespace Citations.Gateway.Proxy;

/// <summary>The answer to a path that no route has. An SDK shows only an error's body, so that says what the prefixes are.</summary>
internal static class NoRoute
{
    public static Task AnswerAsync(HttpContext context, IEnumerable<RouteConfig> routes)
    {
        var prefixes = string.Join(", ", routes.Select(PrefixOf).Distinct().Order(StringComparer.Ordinal));
        var message = $"The gateway has no route for this path. Put one of these prefixes after the port in the client's base URL: {prefixes}.";
        return ErrorResponse.WriteAsync(context, new(StatusCodes.Status404NotFound, "no_route", message), options: new());
    }

    private static string PrefixOf(RouteConfig route) => route.Match.Path?.Split('{')[0].TrimEnd('/') is { Length: > 0 } prefix ? prefix : "/";
}
