using Citations.Core.Settings;

namespace Citations.Sinks;

/// <summary>One value of a sink's <c>type</c> setting.</summary>
internal abstract class SinkType
{
    public static IReadOnlyList<SinkType> All { get; } =
    [
        new Jsonl.JsonlSinkType(),
    ];

    public abstract string Name { get; }

    /// <summary>Reads the sink's own settings, and returns what opens it. Reading touches nothing outside the process.</summary>
    public abstract Func<ICitationSink> Read(SettingsReader settings);
}
