namespace Citations.Core.Framing;

/// <summary>Every framing. Any dialect can come in any of them.</summary>
internal static class Framers
{
    private const string AwsStream = "application/vnd.amazon.eventstream";

    private static readonly Kind[] All =
    [
        new("application/json", first => first == '{', () => new ObjectFramer(hasLines: false)),
        new("application/x-ndjson", first => first == '{', () => new ObjectFramer(hasLines: true)),
        new("application/json", first => first == '[', () => new JsonArrayFramer()),
        new(AwsStream, first => first <= 1, () => new AwsFramer()),
        new("text/event-stream", first => first is not ('{' or '['), () => new SseFramer()),

        // No message is long enough to start with any other byte, so such a stream is damaged, and passes unread.
        new(AwsStream, first => first is not ('{' or '[' or 'd' or 'e' or ':'), () => new AwsFramer()),
    ];

    public static bool CanRead(string? mediaType) =>
        mediaType is null or "text/plain" || Array.Exists(All, kind => kind.MediaType == mediaType);

    /// <summary>Servers mislabel their bodies, so the label only decides between framings that can start with the same byte.</summary>
    public static Framer For(string? mediaType, byte first)
    {
        var possible = Array.FindAll(All, kind => kind.CanStartWith((char)first));
        return (Array.Find(possible, kind => kind.MediaType == mediaType) ?? possible[0]).Create();
    }

    private sealed record Kind(string MediaType, Func<char, bool> CanStartWith, Func<Framer> Create);
}
