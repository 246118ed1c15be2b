using System.Buffers;

namespace Citations.Core.Framing;

/// <summary>
/// JSON objects with nothing around them: one that is the whole response, or one on each line. The two start alike,
/// so without a label the first object is cut out as an array's element would be, and its dialect tells whether more follow.
/// </summary>
internal sealed class ObjectFramer(bool hasLines) : JsonArrayFramer
{
    private bool _hasLines = hasLines;
    private bool _isLeftOpen;

    public override bool IsPlain => !_hasLines;

    public override bool IsLeftOpen => _isLeftOpen;

    public override void ExpectLines() => (_hasLines, _isLeftOpen) = (true, true);

    public override int FindEnd(ReadOnlySpan<byte> input, ReadOnlySpan<byte> earlier)
    {
        if (!_hasLines)
        {
            return base.FindEnd(input, earlier);
        }

        var newline = input.IndexOf((byte)'\n');
        _isLeftOpen &= newline < 0;
        return newline < 0 ? -1 : newline + 1;
    }

    public override Frame Open(ReadOnlyMemory<byte> frame) => _hasLines ? new(frame, 0, frame.Span.TrimEnd(" \t\r\n"u8).Length) : base.Open(frame);

    public override void WriteEvent(string? name, ReadOnlySpan<byte> json, IBufferWriter<byte> output)
    {
        output.Write(json);
        Terminate(output);
    }

    public override void Terminate(IBufferWriter<byte> output) => output.Write("\n"u8);
}
