namespace Citations.Gateway.Admin;

/// <summary>The board and the API's description, from inside the assembly. They hold no data, so they need no token.</summary>
internal static class BoardFiles
{
    public const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private const string Folder = "Board/";

    public static void Map(WebApplication app)
    {
        Serve(app, "/openapi.json", "openapi.json");
        foreach (var page in new[] { "/", "/quality", "/sources", "/citations", "/citations/{id}", "/exchanges/{id}" })
        {
            Serve(app, page, Folder + "index.html");
        }

        foreach (var resource in typeof(BoardFiles).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            Serve(app, $"/board/{resource[Folder.Length..]}", resource);
        }
    }

    private static void Serve(WebApplication app, string path, string resource)
    {
        var contentType = Path.GetExtension(resource) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".svg" => "image/svg+xml",
            _ => "application/json",
        };
        app.MapGet(path, context => Results.Stream(typeof(BoardFiles).Assembly.GetManifestResourceStream(resource)!, contentType).ExecuteAsync(context)).AllowAnonymous();
    }
}
