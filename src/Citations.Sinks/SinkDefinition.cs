using Citations.Core.Settings;

namespace Citations.Sinks;

/// <summary>A sink as the configuration describes it.</summary>
internal sealed record SinkDefinition(string Name, Func<ICitationSink> Open)
{
    /// <summary>Null if the type is missing or unknown, which leaves nothing to check the other keys against.</summary>
    public static SinkDefinition? Read(string name, SettingsReader settings)
    {
        var typeName = settings.Text("type")?.Trim();
        if (SinkType.All.FirstOrDefault(type => type.Name.Equals(typeName, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return new(name, found.Read(settings));
        }

        var names = SinkType.All.Select(type => type.Name).ToList();
        settings.Report("type", typeName is null ? $"is required. Use one of: {string.Join(", ", names)}." : $"\"{typeName}\" is not a sink type. {Suggestion.For(typeName, names)}");
        settings.IgnoreTheRest();
        return null;
    }
}
