using System.Buffers;

namespace Citations.Core.Framing;

/// <summary>A streamed JSON array, with one frame for each object in it.</summary>
internal class JsonArrayFramer : Framer
{
    private static readonly SearchValues<byte> Structure = SearchValues.Create("\"{}]"u8);

    private int _depth;
    private bool _isInString;
    private bool _isAfterBackslash;

    public override int FindEnd(ReadOnlySpan<byte> input, ReadOnlySpan<byte> earlier)
    {
        for (var position = 0; position < input.Length;)
        {
            if (_isAfterBackslash)
            {
                (_isAfterBackslash, position) = (false, position + 1);
                continue;
            }

            var rest = input[position..];
            var skipped = _isInString ? rest.IndexOfAny((byte)'"', (byte)'\\') : rest.IndexOfAny(Structure);
            if (skipped < 0)
            {
                break;
            }

            position += skipped + 1;
            switch ((char)input[position - 1])
            {
                case '\\':
                    _isAfterBackslash = true;
                    break;
                case '"':
                    _isInString = !_isInString;
                    break;
                case '{':
                    _depth++;
                    break;
                case '}' when _depth > 1:
                    _depth--;
                    break;
                case '}':
                case ']' when _depth == 0:
                    _depth = 0;
                    return position;
            }
        }

        return -1;
    }

    public override Frame Open(ReadOnlyMemory<byte> frame) => frame.Span.IndexOf((byte)'{') is >= 0 and var start
        ? new(frame, start, frame.Length)
        : new(frame, 0, 0, frame.Span.EndsWith("]"u8) ? FrameKind.End : FrameKind.Event);

    // An element is only ever added after one of the upstream's, so it always needs its comma.
    public override void WriteEvent(string? name, ReadOnlySpan<byte> json, IBufferWriter<byte> output)
    {
        output.Write(",\r\n"u8);
        output.Write(json);
    }
}
