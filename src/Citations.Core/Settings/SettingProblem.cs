namespace Citations.Core.Settings;

/// <summary>A setting that cannot be used: its dotted key, and a sentence with the cause and the way out.</summary>
internal sealed record SettingProblem(string Key, string Message)
{
    public override string ToString() => $"{Key}: {Message}";
}
