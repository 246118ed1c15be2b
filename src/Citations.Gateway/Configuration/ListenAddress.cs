using System.Net;
using Citations.Core.Settings;

namespace Citations.Gateway.Configuration;

/// <summary>Where a port listens. <c>Key</c> is the setting that chose it, for messages.</summary>
internal sealed record ListenAddress(string Key, IPAddress Address, int Port)
{
    public bool IsLoopback => IPAddress.IsLoopback(Address);

    public static ListenAddress Read(SettingsReader settings, string key, int defaultPort)
    {
        var fallback = new ListenAddress(key, IPAddress.Loopback, defaultPort);
        var text = settings.Text(key)?.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        if (text is null)
        {
            return fallback;
        }

        // Kestrel would take any other host name to mean every interface.
        var address = IPAddress.Loopback;
        if (Uri.TryCreate(text.Trim(), UriKind.Absolute, out var url) && url is { Scheme: "http", PathAndQuery: "/" } && (url.Host == "localhost" || IPAddress.TryParse(url.Host, out address)))
        {
            return new(key, address, url.Port);
        }

        settings.Report(key, $"\"{text}\" is not an address to listen on. Write a scheme, an IP address and a port, such as {fallback}.");
        return fallback;
    }

    public override string ToString() => $"http://{new IPEndPoint(Address, Port)}";
}
