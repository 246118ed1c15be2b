namespace Citations.Core.Requests;

/// <summary>A path such as <c>/model/{id}/converse</c>, which is all that names the model.</summary>
internal readonly record struct BedrockPath(string Model, string Operation)
{
    private const string Prefix = "/model/";

    private static readonly string[] OtherModels = ["embed", "rerank", "image", "canvas", "stability."];

    public bool Converses => Operation is "converse" or "converse-stream";

    /// <summary>Whether it takes a text model's own JSON.</summary>
    public bool InvokesTextModel => Operation is "invoke" or "invoke-with-response-stream" && !Array.Exists(OtherModels, Model.Contains);

    /// <summary>An ARN has slashes of its own, which not every client escapes.</summary>
    public static BedrockPath? Of(ReadOnlySpan<char> path)
    {
        path = path.TrimEnd('/');
        var (start, end) = (path.IndexOf(Prefix) + Prefix.Length, path.LastIndexOf('/'));
        return start >= Prefix.Length && start < end ? new(Uri.UnescapeDataString(path[start..end]), path[(end + 1)..].ToString()) : null;
    }
}
