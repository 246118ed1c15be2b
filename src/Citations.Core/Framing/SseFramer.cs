using System.Buffers;
using System.Text;

namespace Citations.Core.Framing;

/// <summary>
/// Server-sent events: a frame ends with a blank line, and lines end with CRLF, LF or CR, freely mixed.
/// Some servers leave the blank line out, and clients that read line by line do not notice. There, a whole line of data ends it.
/// </summary>
internal sealed class SseFramer : Framer
{
    private const byte Cr = (byte)'\r';
    private const byte Lf = (byte)'\n';

    /// <summary>An event has one line for each of its four fields. The bound keeps a longer frame from being parsed again and again.</summary>
    private const int MostLines = 4;

    private byte? _lineStart;
    private int _lines;
    private int _dataLines;
    private bool _isNamed;
    private bool _isAfterCr;
    private bool _wasCrLf;
    private bool _endsAfterLf;
    private bool _isLeftOpen;
    private bool? _hasBlankLines;
    private bool _namesEvents;
    private string _lineEnding = "\n";

    public override bool IsLeftOpen => _isLeftOpen;

    public override int FindEnd(ReadOnlySpan<byte> input, ReadOnlySpan<byte> earlier)
    {
        for (var position = 0; position < input.Length;)
        {
            if (_isAfterCr)
            {
                (_isAfterCr, _wasCrLf) = (false, input[position] == Lf);
                position += _wasCrLf ? 1 : 0;
                if (_endsAfterLf)
                {
                    return EndFrame(position, isLeftOpen: false);
                }

                continue;
            }

            if (_lineStart is null && StartsNextEvent(input[position]) && HasWholeData(earlier, input[..position]))
            {
                _hasBlankLines = false;
                return EndFrame(position, isLeftOpen: true);
            }

            _lineStart ??= input[position];
            var length = input[position..].IndexOfAny(Cr, Lf);
            if (length < 0)
            {
                return -1;
            }

            position += length + 1;
            if (EndLine(input[position - 1]))
            {
                return EndFrame(position, isLeftOpen: false);
            }
        }

        // Until the stream has shown that it sends blank lines, an event does not wait for one.
        var mayBeOver = _hasBlankLines != true && _dataLines == 1 && _lines <= MostLines;
        return mayBeOver && HasWholeData(earlier, input) ? EndFrame(input.Length, isLeftOpen: true) : -1;
    }

    public override Frame Open(ReadOnlyMemory<byte> frame)
    {
        var opened = IsOneDataLine(frame.Span) ? OpenOneDataLine(frame) : OpenLines(frame);
        return opened.Data.Span.StartsWith("[DONE]"u8) ? opened with { Kind = FrameKind.End } : opened;
    }

    public override void WriteEvent(string? name, ReadOnlySpan<byte> json, IBufferWriter<byte> output)
    {
        Encoding.UTF8.GetBytes(name is not null && _namesEvents ? $"event: {name}{_lineEnding}data: " : "data: ", output);
        output.Write(json);
        Terminate(output);
    }

    public override void Terminate(IBufferWriter<byte> output) => Encoding.UTF8.GetBytes(_lineEnding + _lineEnding, output);

    /// <summary>Nearly every event of a stream without event names has this form.</summary>
    private static bool IsOneDataLine(ReadOnlySpan<byte> frame) =>
        frame.StartsWith("data: "u8) && frame[^2..] is [Lf, Lf] && frame.IndexOfAny(Cr, Lf) == frame.Length - 2;

    /// <summary>Returns whether the frame ends with this line.</summary>
    private bool EndLine(byte ending)
    {
        // A comment between events is a frame by itself, so that a keep-alive need not wait for a blank line.
        var isBlank = _lineStart is Cr or Lf;
        var isLast = isBlank || (_lines == 0 && _lineStart == ':');
        _hasBlankLines = isBlank && (_dataLines > 0 || _isLeftOpen) ? true : _hasBlankLines;
        _dataLines += _lineStart == 'd' ? 1 : 0;
        _isNamed |= _lineStart == 'e';
        _lines++;
        _lineStart = null;
        _isAfterCr = ending == Cr;

        // In a CRLF stream the LF is sure to come, and belongs to this frame. After a lone CR, waiting could stall the event.
        _endsAfterLf = isLast && _isAfterCr && _wasCrLf;
        _wasCrLf = false;
        return isLast && !_endsAfterLf;
    }

    private int EndFrame(int length, bool isLeftOpen)
    {
        (_lines, _dataLines, _isNamed, _endsAfterLf, _isLeftOpen) = (0, 0, false, false, isLeftOpen);
        return length;
    }

    /// <summary>Whether a line with this first letter repeats a field, "data" or "event", in a frame that has its data.</summary>
    private bool StartsNextEvent(byte first) => _dataLines == 1 && _lines <= MostLines && (first == 'd' || (first == 'e' && _isNamed));

    /// <summary>Data that goes on in a second line cannot be whole after the first.</summary>
    private bool HasWholeData(ReadOnlySpan<byte> earlier, ReadOnlySpan<byte> latest)
    {
        if (_hasBlankLines == false)
        {
            return true;
        }

        byte[] lines = [.. earlier, .. latest];
        var frame = Open(lines);
        return frame.Kind == FrameKind.End || new JsonIndex().Parse(frame.Data).HasValue;
    }

    private Frame OpenOneDataLine(ReadOnlyMemory<byte> frame)
    {
        (_namesEvents, _lineEnding) = (false, "\n");
        return new(frame, "data: ".Length, frame.Length - 2);
    }

    private Frame OpenLines(ReadOnlyMemory<byte> frame)
    {
        var (dataLines, start, end, isNamed) = (0, 0, 0, false);
        foreach (var line in new SseLines(frame.Span))
        {
            if (line.IsData)
            {
                (dataLines, start, end, _lineEnding) = (dataLines + 1, line.ValueStart, line.End, line.Ending ?? _lineEnding);
            }

            isNamed |= line.IsEvent;
        }

        _namesEvents = dataLines > 0 ? isNamed : _namesEvents;
        return dataLines > 1 ? JoinDataLines(frame.Span) : new(frame, start, end);
    }

    private Frame JoinDataLines(ReadOnlySpan<byte> frame)
    {
        var joined = new ArrayBufferWriter<byte>(frame.Length + 8);
        foreach (var line in new SseLines(frame))
        {
            if (!line.IsData && line.End > line.Start)
            {
                joined.Write(frame[line.Start..line.End]);
                Encoding.UTF8.GetBytes(_lineEnding, joined);
            }
        }

        joined.Write("data: "u8);
        var start = joined.WrittenCount;
        foreach (var line in new SseLines(frame))
        {
            if (line.IsData)
            {
                // To JSON a tab is the same as the LF that joins data lines, and it keeps them on one line.
                joined.Write(joined.WrittenCount > start ? "\t"u8 : default);
                joined.Write(frame[line.ValueStart..line.End]);
            }
        }

        var end = joined.WrittenCount;
        Terminate(joined);
        return new(joined.WrittenMemory, start, end);
    }
}
