namespace Citations.Core.Reporting;

/// <summary>Says in plain sentences what an exchange's records do not show: what was not read, and that nothing was cited.</summary>
internal static class ExchangeNotes
{
    public const string BrokenMarker = "The answer has a cite marker that is broken or cut off, which was not read.";

    public const string PartlySearched = "The request has so much that looks like a list that only a part of it was searched for sources.";

    /// <summary>The marker itself is answer text, so it is named only where the route records content.</summary>
    public static string OnMarkers(int count, ReadOnlySpan<char> example, string reason, RecordContent content)
    {
        var subject = count == 1
            ? "1 piece of the answer looks like a citation and was"
            : $"{count} pieces of the answer look like citations and were";
        var first = content == RecordContent.Full ? $"\"{Surrogates.Mend(example.ToString())}\"" : count == 1 ? "It" : "The first";
        return $"{subject} not read. {first} was left because {reason}.";
    }

    public static string? On(UnreadReason reason) => reason switch
    {
        UnreadReason.MalformedJson => "A part of the response was not JSON, and passed unread.",
        UnreadReason.UnknownEvent => "The response had events of an unknown type, which passed unread.",
        UnreadReason.TooLarge => "A part of the response was larger than limits.inspection, and passed unread.",
        UnreadReason.RequestTooLarge => "The request was larger than limits.inspection, so its sources were not seen.",
        UnreadReason.MemoryCap => "limits.inspectionMemory was used up, so a part of the exchange passed unread.",
        UnreadReason.UnknownDialect => "The response was in no dialect that the gateway knows, and passed unread.",
        UnreadReason.UnknownEncoding => "The response was compressed in a way that the gateway cannot read.",
        UnreadReason.UnknownMarker => "The answer has private-use markers of a family that the gateway does not know.",
        UnreadReason.UnknownCitation => "The response has citations or sources in a form that the gateway does not read.",
        UnreadReason.BinaryStream => "The response's binary stream had a frame that was damaged or cut short, and passed unread from there.",
        UnreadReason.Fault => "The gateway had a fault, and the rest of the response passed unread. The log has the details.",
        _ => null,
    };
}
