namespace Citations.Core;

/// <summary>Why a response, or a piece of one, passed through unread.</summary>
public enum UnreadReason
{
    /// <summary>An event or body that is not a JSON object.</summary>
    MalformedJson,

    /// <summary>An event of a type that the dialect does not know.</summary>
    UnknownEvent,

    /// <summary>An event, body or answer past the inspection limit.</summary>
    TooLarge,

    /// <summary>A request past the inspection limit. Its response is read without the request's sources.</summary>
    RequestTooLarge,

    /// <summary>A request, event or answer that found the process's memory for inspection used up.</summary>
    MemoryCap,

    /// <summary>A body in no known dialect.</summary>
    UnknownDialect,

    /// <summary>A body whose compression cannot be read.</summary>
    UnknownEncoding,

    /// <summary>A private-use marker of a family that the gateway does not know.</summary>
    UnknownMarker,

    /// <summary>A body that is neither events nor JSON, such as Bedrock's stream.</summary>
    BinaryStream,

    /// <summary>A WebSocket connection.</summary>
    Websocket,

    /// <summary>A fault in the gateway's own code.</summary>
    Fault,

    /// <summary>Text in an answer that looks like a citation, and was not taken for one.</summary>
    UnmatchedMarker,

    /// <summary>Citations or sources in a provider's own structure that the dialect does not read.</summary>
    UnknownCitation,
}
