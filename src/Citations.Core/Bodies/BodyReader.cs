using Citations.Core.Answers;
using Citations.Core.Json;
using Citations.Core.Sse;
using Citations.Core.Text;

namespace Citations.Core.Bodies;

/// <summary>Turns a body's bytes, however they are cut, into whole frames. It buffers only a frame that is still incomplete.</summary>
internal sealed class BodyReader(Transcript transcript, ClientOutput output)
{
    private readonly PooledBuffer<byte> _partial = new();
    private MemoryBudget.Share _share = new(transcript.Info.Budget);
    private Framer? _framer;
    private FrameReader? _frames;
    private bool _isSkippingFrame;

    public bool HasStopped => _frames is { HasStopped: true };

    /// <summary>Whether the bytes that the client has so far end on a frame's boundary.</summary>
    public bool IsBetweenFrames => !_isSkippingFrame && !HasStopped && (transcript.IsRewriting || _partial.Length == 0);

    public int BufferedLength => _partial.Length;

    public void Push(ReadOnlyMemory<byte> input)
    {
        if (_framer is null)
        {
            input = PassLeadingBlanks(input);
        }

        while (!input.IsEmpty && !_frames!.HasStopped)
        {
            var end = _framer!.FindEnd(input.Span);
            if (end < 0)
            {
                Collect(input.Span);
                return;
            }

            Complete(input[..end]);
            input = input[end..];
        }

        output.Write(input.Span);
    }

    public void Finish()
    {
        _frames?.Finish(_partial.Memory, _isSkippingFrame);
        Release();
    }

    public void Release()
    {
        _partial.Release();
        _share.TryCover(0);
    }

    /// <summary>Some servers send blanks to keep a connection alive. The first other byte says what the body is, whatever its label.</summary>
    private ReadOnlyMemory<byte> PassLeadingBlanks(ReadOnlyMemory<byte> input)
    {
        ReadOnlySpan<byte> blankOrByteOrderMark = [(byte)' ', (byte)'\t', (byte)'\r', (byte)'\n', 0xEF, 0xBB, 0xBF];
        var rest = input.TrimStart(blankOrByteOrderMark);
        output.Write(input.Span[..^rest.Length]);
        if (rest.Span is [var first, ..])
        {
            _framer = first is (byte)'{' or (byte)'[' ? new JsonFramer(isArray: first == '[') : new SseFramer();
            _frames = new(transcript, _framer, output);
        }

        return rest;
    }

    private void Collect(ReadOnlySpan<byte> piece)
    {
        SkipIfTooLarge(piece.Length, isBuffered: true);
        if (!_isSkippingFrame)
        {
            _partial.Append(piece);
        }

        if (_isSkippingFrame || !transcript.IsRewriting)
        {
            output.Write(piece);
        }
    }

    private void Complete(ReadOnlyMemory<byte> lastPiece)
    {
        SkipIfTooLarge(lastPiece.Length, isBuffered: _partial.Length > 0);
        var wasSkipped = _isSkippingFrame;
        if (wasSkipped)
        {
            _isSkippingFrame = false;
            _frames!.Skip();
        }
        else if (_partial.Length == 0)
        {
            _frames!.Read(lastPiece);
        }
        else
        {
            _partial.Append(lastPiece.Span);
            _frames!.Read(_partial.Memory);
            Release();
        }

        if (wasSkipped || !transcript.IsRewriting)
        {
            output.Write(lastPiece.Span);
        }
    }

    private void SkipIfTooLarge(int more, bool isBuffered)
    {
        var length = _partial.Length + (long)more;
        var isTooLarge = length > transcript.Options.InspectionLimit;
        if (!_isSkippingFrame && (isTooLarge || (isBuffered && !_share.TryCover(length))))
        {
            _isSkippingFrame = true;
            transcript.CountUnread(isTooLarge ? UnreadReason.TooLarge : UnreadReason.MemoryCap);
            output.Write(transcript.IsRewriting ? _partial.Span : default);
            Release();
        }
    }
}
