using Yarp.ReverseProxy.Transforms;
using Yarp.ReverseProxy.Transforms.Builder;

namespace Citations.Yarp.Requests;

internal static class ForwardedHeaders
{
    /// <summary>Keeps users' addresses from providers, whether YARP or a proxy in front would add them, unless the route's own transforms ask for them.</summary>
    public static void Withhold(TransformBuilderContext context)
    {
        if (context.UseDefaultForwarders == false)
        {
            return;
        }

        context.UseDefaultForwarders = false;
        context.AddRequestTransform(request =>
        {
            foreach (var (name, _) in request.HttpContext.Request.Headers)
            {
                if (name.StartsWith("X-Forwarded-", StringComparison.OrdinalIgnoreCase) || name.Equals("Forwarded", StringComparison.OrdinalIgnoreCase))
                {
                    request.ProxyRequest.Headers.Remove(name);
                }
            }

            return default;
        });
    }
}
