using Citations.Core.Settings;

namespace Citations.Sinks.Jsonl;

internal sealed class JsonlSinkType : SinkType
{
    public override string Name => "jsonl";

    public override Func<ICitationSink> Read(SettingsReader settings)
    {
        var path = settings.Text("path");
        if (Directory.Exists(path))
        {
            settings.Report("path", $"\"{path}\" is a folder. Name a file, or \"-\" for standard output.");
        }

        return () => new JsonlSink(path is null or "-" or "stdout" or "/dev/stdout" ? null : path);
    }
}
