using Citations.Core.Sources;

namespace Citations.Core.Lookups.Finders;

/// <summary>One way in which a request gives its sources ids. A finder reads nothing until it is asked.</summary>
internal abstract class SourceFinder
{
    public abstract bool HasAny { get; }

    /// <summary>Whether its ids are the API's own, so that the same id found in another way casts no doubt on them.</summary>
    public virtual bool IsDecisive => false;

    public abstract IEnumerable<SuppliedSource> Supplied { get; }

    public abstract Lookup? Find(string id, string? locator);
}
