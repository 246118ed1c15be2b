using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;
using Citations.Core.Requests;

namespace Citations.Core.Dialects.Ollama;

/// <summary>Ollama's own <c>/api/chat</c> and <c>/api/generate</c>.</summary>
internal sealed class OllamaDialect : Dialect
{
    public override string Name => "ollama";

    public override string Provider => "ollama";

    public override bool HasCitations => false;

    public override bool SharesPath => true;

    // The Go client fails on any line that is not JSON.
    public override bool AllowsComments => false;

    public override bool OwnsPath(ReadOnlySpan<char> path) => path.EndsWith("/api/chat") || path.EndsWith("/api/generate");

    public override bool OwnsResponse(JsonSlice data) => OllamaReader.IsLine(data) && OllamaReader.TextOf(data).IsString;

    public override RequestOutline Outline(JsonSlice request) => OllamaRequest.Outline(request);

    public override string WriteError(ProviderError error) => new JsonFields().Add("error", error.Message).ToString();

    public override DialectReader CreateReader(ReaderContext context) => new OllamaReader(context);
}
