using System.Net;
using System.Text.Json.Nodes;
using Citations.Gateway.Configuration;
using Citations.Gateway.Ports;

namespace Citations.Gateway.Demo;

/// <summary>A provider on loopback that answers a scene's request with its stream, and any other on the same path with one of the tour's.</summary>
internal static class StandInProvider
{
    private static readonly TimeSpan TimeBetweenEvents = TimeSpan.FromMilliseconds(15);

    public static async Task<WebApplication> StartAsync(Func<Scene?> playing, ILoggerFactory logging)
    {
        var address = new ListenAddress("demo", IPAddress.Loopback, 0);
        var app = Listener.CreateBuilder(() => address, logging).Build();
        foreach (var scenes in Scene.All.GroupBy(scene => scene.Path))
        {
            app.MapPost(scenes.Key, (HttpContext context) => AnswerAsync([.. scenes.Prepend(playing()).OfType<Scene>()], context));
        }

        await Listener.StartAsync(app, address);
        return app;
    }

    private static async Task AnswerAsync(List<Scene> scenes, HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        var request = await reader.ReadToEndAsync(context.RequestAborted);
        var asked = scenes.Find(scene => scene.Request == request)
            ?? scenes.Find(scene => scene.Question is { } question && request.Contains(question, StringComparison.Ordinal));
        await StreamAsync(asked ?? scenes[^1], context.Response, context.RequestAborted);
    }

    private static async Task StreamAsync(Scene scene, HttpResponse response, CancellationToken cancellationToken)
    {
        response.ContentType = "text/event-stream";
        foreach (var data in scene.Events)
        {
            var name = data.StartsWith('{') && JsonNode.Parse(data)!["type"] is { } type ? $"event: {type}\n" : "";
            await response.WriteAsync($"{name}data: {data}\n\n", cancellationToken);
            await Task.Delay(scene.IsPaced ? TimeBetweenEvents : TimeSpan.Zero, cancellationToken);
        }
    }
}
