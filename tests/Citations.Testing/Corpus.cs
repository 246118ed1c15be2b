using System.Text.Json.Nodes;

namespace Citations.Testing;

/// <summary>A real provider's response, recorded by someone else. Recordings are not part of this repository.</summary>
public sealed record Recording(string Name, string Dialect, string Path, int Status, string ContentType, byte[] Response, byte[]? Request);

/// <summary>The folder of recordings beside the checkout, if there is one.</summary>
public static class Corpus
{
    public const string Missing = "There are no recordings in ../shared/corpus.";

    private static readonly string[] Folders = [Repository.PathTo("../shared/corpus"), Repository.PathTo("../shared/corpus-next")];

    public static bool Exists => Folders.Any(Directory.Exists);

    /// <summary>One empty name when there is no corpus, so that a theory runs once and can skip with the reason.</summary>
    public static IEnumerable<string> Names => Exists ? Folders.Where(Directory.Exists).SelectMany(Directory.GetDirectories).Select(folder => Path.GetFileName(folder)).Order() : [""];

    public static Recording Load(string name)
    {
        var folder = Folders.Select(parent => Path.Combine(parent, name)).First(Directory.Exists);
        var meta = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "meta.json")))!;
        var request = Path.Combine(folder, "request.json");
        return new(
            name,
            (string)meta["dialect"]! is "bedrock" ? "bedrock-converse" : (string)meta["dialect"]!,
            ((string)meta["url_path"]!).Replace("<", "").Replace(">", ""),
            (int)meta["status"]!,
            (string)meta["content_type"]!,
            File.ReadAllBytes(Directory.GetFiles(folder, "response.*").Single()),
            File.Exists(request) ? File.ReadAllBytes(request) : null);
    }
}
