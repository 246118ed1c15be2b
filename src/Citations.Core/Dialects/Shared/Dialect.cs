using Citations.Core.Hosting;
using Citations.Core.Preparing;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.Shared;

/// <summary>One provider API's wire format. It says where things sit; what becomes of them is decided elsewhere, once for all dialects.</summary>
internal abstract class Dialect
{
    public const string Bedrock = "aws.bedrock";

    /// <summary>Its name in settings and records.</summary>
    public abstract string Name { get; }

    /// <summary>Whether an annotation can follow a marker and say more about it, which the marker's record then waits for.</summary>
    public virtual bool AnnotatesMarkers => false;

    /// <summary>Whether it has a form for citations. Without one, <c>annotate</c> behaves as <c>links</c>.</summary>
    public virtual bool HasCitations => true;

    /// <summary>Whether other servers use its path too, so that a response in another dialect's shape is that dialect's.</summary>
    public virtual bool SharesPath => false;

    /// <summary>Whether its SDKs put up with comment lines in a stream.</summary>
    public virtual bool AllowsComments => true;

    /// <summary>OpenTelemetry's <c>gen_ai.provider.name</c>, where the upstream's host does not tell it.</summary>
    public virtual string Provider => "openai";

    /// <summary>OpenTelemetry's <c>gen_ai.operation.name</c>.</summary>
    public virtual string Operation => "chat";

    /// <summary>The query parameter that resumes a stored stream after one of its events.</summary>
    public virtual string? ResumeParameter => null;

    /// <summary>Whether a POST to this path asks for an answer.</summary>
    public abstract bool OwnsPath(ReadOnlySpan<char> path);

    /// <summary>Whether this request fetches a stored answer.</summary>
    public virtual bool Retrieves(string method, ReadOnlySpan<char> path) => false;

    /// <summary>Whether a plain response, or an early event, has this dialect's shape.</summary>
    public abstract bool OwnsResponse(JsonSlice data);

    public abstract RequestOutline Outline(JsonSlice request);

    /// <summary>Null unless the provider stores this turn, or it continues from a stored one.</summary>
    public virtual TurnLink? LinkOf(JsonSlice request) => null;

    /// <summary>Walks a request for the route's <c>prepare</c> settings.</summary>
    /// <exception cref="PreparationException">A block cannot be prepared.</exception>
    public virtual void Prepare(JsonSlice request, RequestPreparation preparation)
    {
    }

    /// <summary>
    /// Takes the gateway's own edits out of earlier turns, where the provider would reject them.
    /// Many paths take the same body, so every dialect is asked, and finds only what has its own shape.
    /// </summary>
    public virtual void Restore(ReturningRequest request)
    {
    }

    /// <summary>An error body that the dialect's SDKs understand.</summary>
    public virtual string WriteError(ProviderError error) => error.ToOpenAIJson();

    public abstract DialectReader CreateReader(ReaderContext context);
}
