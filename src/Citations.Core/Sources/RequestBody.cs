using System.Text;
using Citations.Core.Json;

namespace Citations.Core.Sources;

/// <summary>A request's bytes, indexed once, on first use, by whichever thread asks first.</summary>
internal sealed class RequestBody(ReadOnlyMemory<byte> bytes)
{
    private readonly Lazy<JsonSlice> _root = new(() => new JsonIndex().Parse(bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes));

    public ReadOnlyMemory<byte> Bytes => bytes;

    /// <summary>The request's JSON, or a missing value if it is unknown or is not JSON.</summary>
    public JsonSlice Root => _root.Value;
}
