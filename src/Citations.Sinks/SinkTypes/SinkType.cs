using Citations.Core.Settings;
using Citations.Sinks.Delivery;
using Citations.Sinks.Queries;

namespace Citations.Sinks.SinkTypes;

/// <summary>One value of a sink's <c>type</c> setting.</summary>
internal abstract class SinkType
{
    public abstract string Name { get; }

    /// <summary>Whether its records can be queried, erased and pruned.</summary>
    public virtual bool HasStore => false;

    /// <summary>Reads the sink's own settings, and returns what opens it. Reading connects to nothing.</summary>
    public abstract Func<ICitationSink> Read(SettingsReader settings, DeliveryOptions delivery);

    /// <summary>The store of a running sink of this type. Null unless <see cref="HasStore"/>.</summary>
    public virtual CitationStore? StoreOf(ICitationSink sink, SinkDelivery delivery) => null;
}
