using System.Text;

namespace Citations.Core.Requests;

/// <summary>A request's bytes, indexed once, on first use, by whichever thread asks first.</summary>
internal sealed class RequestBody
{
    private readonly Lazy<JsonSlice> _root;

    public RequestBody(ReadOnlyMemory<byte> bytes, MemoryBudget? budget = null)
    {
        Json = bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes;
        Lease = new(budget);
        _root = new(() => new JsonIndex().Parse(Json, Lease));
    }

    /// <summary>The bytes that positions in <see cref="Root"/> count.</summary>
    public ReadOnlyMemory<byte> Json { get; }

    /// <summary>Pays for what is built from the bytes.</summary>
    public MemoryLease Lease { get; }

    /// <summary>The request's JSON, or a missing value if it is unknown, is not JSON, or finds no memory for its index.</summary>
    public JsonSlice Root => _root.Value;
}
