namespace Citations.Yarp.Streams;

/// <summary>Bytes that were read already, followed by the rest of the stream that they came from.</summary>
/// <param name="alreadyRead">The bytes.</param>
/// <param name="rest">The stream.</param>
/// <param name="onReplayed">Called once, when the reader has dealt with those bytes and asks for more.</param>
internal sealed class ReplayStream(ReadOnlyMemory<byte> alreadyRead, Stream rest, Action? onReplayed = null) : ReadOnlyStream
{
    private ReadOnlyMemory<byte> _unread = alreadyRead;
    private Action? _onReplayed = onReplayed;

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        _unread.IsEmpty ? GoOnToRest().ReadAsync(buffer, cancellationToken) : new(Replay(buffer.Span));

    public override int Read(byte[] buffer, int offset, int count) =>
        _unread.IsEmpty ? GoOnToRest().Read(buffer, offset, count) : Replay(buffer.AsSpan(offset, count));

    private Stream GoOnToRest()
    {
        _onReplayed?.Invoke();
        _onReplayed = null;
        return rest;
    }

    private int Replay(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = count == _unread.Length ? default : _unread[count..];
        return count;
    }
}
