using Citations.Core.Hosting;

namespace Citations.Core.Exchanges;

/// <summary>All that a host can see of an exchange. Its reading cannot be changed through it.</summary>
internal sealed class ExchangeStatus(Reading reading, BodyReader body, PreparedRequest request)
{
    /// <summary>Why the request should be answered with an error, and not sent.</summary>
    public ProviderError? Refusal => request.Error;

    public string? Dialect => reading.Dialect?.Name;

    /// <summary>OpenTelemetry's <c>gen_ai.provider.name</c>, as far as the dialect tells it.</summary>
    public string? Provider => reading.Dialect?.Provider;

    /// <summary>OpenTelemetry's <c>gen_ai.operation.name</c>.</summary>
    public string Operation => reading.Dialect?.Operation ?? "chat";

    public string? RequestedModel => reading.RequestedModel;

    /// <summary>The bytes of the stored turns that the request continues from, which are searched with it.</summary>
    public long HistoryLength => reading.History?.Length ?? 0;

    public bool RequestsStream => request.Original.Root["stream"].IsTrue;

    public string? Model => reading.Report.Model;

    public string? ResponseId => reading.Report.ResponseId;

    public Usage? Usage => reading.Report.Usage;

    /// <summary>The bytes of a frame that is still incomplete. The push that completes it reads them all.</summary>
    public int BufferedLength => body.BufferedLength;

    public bool IsHoldingText => reading.IsHoldingText;

    /// <summary>Whether the client could be sent a comment line now.</summary>
    public bool AcceptsComment => body.IsBetweenFrames && reading.Dialect is { AllowsComments: true };

    /// <summary>Whether the rest of the response would pass unread.</summary>
    public bool HasStopped => body.HasStopped;

    /// <summary>Whether any event, or the body, was well-formed JSON.</summary>
    public bool HasSeenJson => body.HasSeenJson;

    /// <summary>Whether so much passed unread that the response's ending may have been in it.</summary>
    public bool MayHaveMissedEnding => reading.Report.MayHaveMissedEnding;

    /// <summary>Whether the response has yet to say that it is over, in any way.</summary>
    public bool LacksEnding => reading.Report is { IsComplete: false, IsOver: false, MayHaveMissedEnding: false };

    /// <summary>Whether this was a whole answer that had sources to cite.</summary>
    public bool IsSourcedAnswer => reading.IsSourcedAnswer;

    public int MalformedMarkers => reading.Parts.Sum(part => part.BadMarkers.Malformed);

    public Exception? Fault => reading.Unread.Fault;

    /// <summary>Once the response has ended: a summary with the sources that were supplied and, if wanted, the question and the answer.</summary>
    public ExchangeSummary AddDetails(ExchangeSummary summary, bool withTranscript)
    {
        try
        {
            return reading.AddDetails(summary, withTranscript);
        }
        catch (Exception fault)
        {
            reading.Unread.NoteFault(fault);
            return summary;
        }
    }
}
