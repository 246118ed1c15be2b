using Citations.Core.Settings;
using Citations.Sinks.Delivery;
using Citations.Sinks.SinkTypes;

namespace Citations.Sinks.Hosting;

/// <summary>A sink as the configuration describes it. It is a class so that its settings, which hold secrets, are never printed.</summary>
internal sealed class SinkDefinition(string name, SinkType type, Func<ICitationSink> open, DeliveryOptions delivery, bool answersQueries, string settings)
{
    private readonly string _settings = settings;

    public string Name => name;

    public SinkType Type => type;

    public DeliveryOptions Delivery => delivery;

    public bool AnswersQueries => answersQueries;

    /// <summary>How long its store keeps a record. Null is for ever.</summary>
    public TimeSpan? Retention { get; private init; }

    /// <summary>Null if the type is missing or unknown, which leaves nothing to check the other keys against.</summary>
    public static SinkDefinition? Read(string name, SettingsReader settings)
    {
        var typeName = settings.Text("type")?.Trim();
        if (SinkRegistry.All.FirstOrDefault(type => type.Name.Equals(typeName, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            var delivery = DeliveryOptions.Read(settings);
            var open = found.Read(settings, delivery);
            var answersQueries = found.HasStore && settings.Flag("query", fallback: false);
            var retention = found.HasStore ? settings.Duration("retention", TimeSpan.Zero) : TimeSpan.Zero;
            return new(name, found, open, delivery, answersQueries, settings.Fingerprint)
            {
                Retention = retention > TimeSpan.Zero ? retention : null,
            };
        }

        var names = SinkRegistry.All.Select(type => type.Name).ToList();
        settings.Report("type", typeName is null
            ? $"is required. Use one of: {string.Join(", ", names)}."
            : $"\"{typeName}\" is not a sink type. {Suggestion.For(typeName, names)}");
        settings.IgnoreTheRest();
        return null;
    }

    public ICitationSink Open() => open();

    public bool IsSameAs(SinkDefinition other) => Name == other.Name && _settings == other._settings;
}
