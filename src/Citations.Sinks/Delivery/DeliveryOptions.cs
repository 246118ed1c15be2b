using Citations.Core.Settings;

namespace Citations.Sinks.Delivery;

/// <summary>How batches go to one sink.</summary>
public sealed record DeliveryOptions
{
    /// <summary>The most records in a batch. The default is 500. A batch also ends at about 4 MB.</summary>
    public int BatchSize { get; init; } = 500;

    /// <summary>How long one attempt may take. The default is 30 seconds.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The longest pause between attempts, unless the sink asks for more. The default is 15 seconds.</summary>
    public TimeSpan MaxBackoff { get; init; } = TimeSpan.FromSeconds(15);

    internal static DeliveryOptions Read(SettingsReader settings)
    {
        var defaults = new DeliveryOptions();
        return new()
        {
            BatchSize = settings.Number("batchSize", defaults.BatchSize, min: 1, max: 10_000),
            Timeout = settings.Timeout("timeout", defaults.Timeout),
            MaxBackoff = settings.Timeout("maxBackoff", defaults.MaxBackoff),
        };
    }
}
