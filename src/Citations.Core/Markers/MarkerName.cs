using Citations.Core.Settings;

namespace Citations.Core.Markers;

/// <summary>A syntax's name, the same in settings and in a record's <c>type</c>.</summary>
internal static class MarkerName
{
    private static readonly string[] Names = [.. Enum.GetValues<MarkerSyntax>().Select(SettingValues.NameOf)];

    public static string Of(MarkerSyntax syntax) => Names[(int)syntax];
}
