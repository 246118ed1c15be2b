using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;

namespace Citations.Core.Framing;

/// <summary>
/// AWS's binary event stream. Only a header names an event, so dialects get it as AWS's SDKs show it: <c>{"name": payload}</c>.
/// InvokeModel carries another API's event as base64 inside a <c>chunk</c>, and dialects get that event.
/// </summary>
internal sealed class AwsFramer : Framer
{
    private const string ChunkField = "bytes";

    private static readonly SearchValues<byte> NameCharacters =
        SearchValues.Create("-_0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    private readonly byte[] _prelude = new byte[AwsMessage.PreludeLength];
    private readonly JsonIndex _chunk = new();
    private int _seen;
    private int _length;
    private bool _hasChunks;
    private bool _isInsideFrame;

    /// <summary>A prelude that cannot be trusted is a frame by itself, which then does not open.</summary>
    public override int FindEnd(ReadOnlySpan<byte> input, ReadOnlySpan<byte> earlier)
    {
        if (_seen < _prelude.Length)
        {
            var taken = Math.Min(_prelude.Length - _seen, input.Length);
            input[..taken].CopyTo(_prelude.AsSpan(_seen));
            _length = _seen + taken < _prelude.Length ? int.MaxValue : AwsMessage.LengthIn(_prelude) ?? _prelude.Length;
        }

        var missing = _length - _seen;
        _seen = missing > input.Length ? _seen + input.Length : 0;
        return missing > input.Length ? -1 : missing;
    }

    public override Frame Open(ReadOnlyMemory<byte> frame)
    {
        if (AwsMessage.Read(frame) is not { } message)
        {
            return new(frame, 0, 0, frame.IsEmpty ? FrameKind.Event : FrameKind.Broken);
        }

        if (message.Header(":message-type"u8) is var type && (type.SequenceEqual("exception"u8) || type.SequenceEqual("error"u8)))
        {
            return new(frame, 0, 0, FrameKind.Failure);
        }

        var name = message.Header(":event-type"u8);
        var json = ArrayPool<byte>.Shared.Rent(frame.Length);
        var inner = name.SequenceEqual("chunk"u8) ? DecodeChunk(message.Payload, json) : 0;
        var length = inner > 0 || message.Payload.IsEmpty ? inner : WriteNamed(name, message.Payload.Span, json);
        _hasChunks |= inner > 0;
        return new(json, 0, length) { Borrowed = json, IsWrapped = inner > 0 };
    }

    /// <summary>The headers and the payload's other fields stay as they came.</summary>
    public override void WriteEdited(ReadOnlyMemory<byte> original, in Frame opened, JsonEdit edit, IBufferWriter<byte> output)
    {
        var message = AwsMessage.Read(original)!.Value;
        var json = edit.Apply(opened.Data.Span);
        if (opened.IsWrapped)
        {
            edit.Replace(new JsonIndex().Parse(message.Payload)[ChunkField], $"\"{Convert.ToBase64String(json)}\"");
            message = message with { Payload = edit.Apply(message.Payload.Span) };
        }
        else
        {
            message = message with { Payload = PayloadOf(json) };
        }

        message.WriteTo(output);
    }

    public override void WriteEvent(string? name, ReadOnlySpan<byte> json, IBufferWriter<byte> output)
    {
        var message = _hasChunks
            ? AwsMessage.Event("chunk"u8, Encoding.UTF8.GetBytes(new JsonFields().Add(ChunkField, Convert.ToBase64String(json)).ToString()))
            : AwsMessage.Event(Encoding.UTF8.GetBytes(name ?? ""), PayloadOf(json.ToArray()));
        if (!_isInsideFrame)
        {
            message.WriteTo(output);
        }
    }

    /// <summary>Nothing can end a frame that was cut short, so nothing can follow it.</summary>
    public override void Terminate(IBufferWriter<byte> output) => _isInsideFrame = true;

    private static int WriteNamed(ReadOnlySpan<byte> name, ReadOnlySpan<byte> payload, Span<byte> json)
    {
        name = name.ContainsAnyExcept(NameCharacters) ? default : name;
        Utf8.TryWrite(json, $"{{\"{name}\":{payload}}}", out var length);
        return length;
    }

    private static ReadOnlyMemory<byte> PayloadOf(byte[] named) => named.AsMemory((Array.IndexOf(named, (byte)':') + 1)..^1);

    /// <summary>Returns the event's length, or 0 for a chunk that holds something else, as an agent's holds the answer's own text.</summary>
    private int DecodeChunk(ReadOnlyMemory<byte> payload, Span<byte> json)
    {
        var field = _chunk.Parse(payload)[ChunkField];
        var base64 = field.Content.Contains((byte)'\\') ? Encoding.UTF8.GetBytes(field.String!) : field.Content;
        var isDecoded = Base64.DecodeFromUtf8(base64, json, out _, out var length) == OperationStatus.Done;
        _chunk.Clear();
        return isDecoded && json[..length].TrimStart(" \t\r\n"u8) is [(byte)'{', ..] ? length : 0;
    }
}
