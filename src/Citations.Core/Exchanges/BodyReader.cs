using Citations.Core.Framing;

namespace Citations.Core.Exchanges;

/// <summary>Turns a body's bytes, however they are cut, into whole frames. It buffers only a frame that is still incomplete.</summary>
internal sealed class BodyReader(CitationOptions options, MemoryBudget? budget, Reading reading, ClientOutput output)
{
    private readonly PooledBuffer<byte> _partial = new();
    private MemoryBudget.Share _share = new(budget);
    private Framer? _framer;
    private FrameReader? _frames;
    private string? _mediaType;
    private bool _isSkippingFrame;

    public bool HasStopped => _frames is { HasStopped: true };

    /// <summary>Whether the bytes that the client has so far end on a frame's boundary.</summary>
    public bool IsBetweenFrames => !_isSkippingFrame && !HasStopped && (options.IsRewriting || _partial.Length == 0);

    public bool HasSeenJson => _frames is { HasSeenJson: true };

    public int BufferedLength => _partial.Length;

    public bool TryBegin(string? mediaType)
    {
        _mediaType = mediaType;
        var canRead = Framers.CanRead(mediaType);
        reading.Unread.Count(UnreadReason.UnknownDialect, canRead ? 0 : 1);
        return canRead;
    }

    public void Push(ReadOnlyMemory<byte> input)
    {
        if (_framer is null)
        {
            input = PassLeadingBlanks(input);
        }

        while (!input.IsEmpty && !_frames!.HasStopped)
        {
            var end = _framer!.FindEnd(input.Span, _partial.Span);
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

    public void Finish(bool isCut)
    {
        _frames?.Finish(_partial.Memory, _isSkippingFrame, isCut);
        Release();
    }

    public void Release()
    {
        _partial.Release();
        _share.TryCover(0);
    }

    /// <summary>Some servers send blanks to keep a connection alive.</summary>
    private ReadOnlyMemory<byte> PassLeadingBlanks(ReadOnlyMemory<byte> input)
    {
        ReadOnlySpan<byte> blankOrByteOrderMark = [(byte)' ', (byte)'\t', (byte)'\r', (byte)'\n', 0xEF, 0xBB, 0xBF];
        var rest = input.TrimStart(blankOrByteOrderMark);
        output.Write(input.Span[..^rest.Length]);
        if (rest.Span is [var first, ..])
        {
            _framer = Framers.For(_mediaType, first);
            _frames = new(options, budget, reading, _framer, output);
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

        if (_isSkippingFrame || !options.IsRewriting)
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

        if (wasSkipped || !options.IsRewriting)
        {
            output.Write(lastPiece.Span);
        }
    }

    private void SkipIfTooLarge(int more, bool isBuffered)
    {
        var length = _partial.Length + (long)more;
        var isTooLarge = length > options.InspectionLimit;
        if (!_isSkippingFrame && (isTooLarge || (isBuffered && !_share.TryCover(length))))
        {
            _isSkippingFrame = true;
            reading.Unread.Count(isTooLarge ? UnreadReason.TooLarge : UnreadReason.MemoryCap);
            output.Write(options.IsRewriting ? _partial.Span : default);
            Release();
        }
    }
}
