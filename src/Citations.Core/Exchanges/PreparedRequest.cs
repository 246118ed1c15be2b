using Citations.Core.Dialects;
using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;
using Citations.Core.Preparing;
using Citations.Core.Requests;

namespace Citations.Core.Exchanges;

/// <summary>A request as it goes to the provider.</summary>
/// <param name="Original">The client's body.</param>
/// <param name="Bytes">The body to send.</param>
internal sealed record PreparedRequest(RequestBody Original, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>The ids that preparing it gave out.</summary>
    public IReadOnlyDictionary<string, PreparedSource>? Sources { get; private init; }

    /// <summary>Why it cannot be sent.</summary>
    public ProviderError? Error { get; private init; }

    /// <summary>Takes the gateway's edits out of earlier turns, and applies the route's <c>prepare</c> settings.</summary>
    public static PreparedRequest Of(
        ReadOnlyMemory<byte> bytes, Dialect? dialect, CitationOptions options, AnswerMemory? memory, MemoryBudget? budget)
    {
        var (body, edit) = (new RequestBody(bytes, budget), new JsonEdit());
        RequestPreparation? preparation = null;
        try
        {
            foreach (var possible in options.IsRewriting ? DialectRegistry.All : [])
            {
                possible.Restore(new(body, options, memory, edit));
            }

            if (dialect is not null && options.Prepare.ChangesRequests && body.Root.IsObject)
            {
                dialect.Prepare(body.Root, preparation = new(options, edit));
            }
        }
        catch (PreparationException error)
        {
            return new(body, bytes) { Error = new(400, "unpreparable_block", error.Message, error.Path) };
        }

        var edited = edit.IsEmpty ? bytes : edit.Apply(body.Json.Span);
        body.Lease.TryTake(edited.Equals(bytes) ? 0 : edited.Length);

        var lacksMemory = options.Prepare.ChangesAnswers && body.Lease.WasRefused;
        return new(body, edited) { Sources = preparation?.Sources, Error = lacksMemory ? ProviderError.OutOfMemory : null };
    }
}
