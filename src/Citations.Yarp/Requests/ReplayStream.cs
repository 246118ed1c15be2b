namespace Citations.Yarp.Requests;

/// <summary>Bytes that were read already, followed by the rest of the stream that they came from.</summary>
internal sealed class ReplayStream(ReadOnlyMemory<byte> alreadyRead, Stream rest) : ReadOnlyStream
{
    private ReadOnlyMemory<byte> _unread = alreadyRead;

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_unread.IsEmpty)
        {
            return rest.ReadAsync(buffer, cancellationToken);
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread[..count].CopyTo(buffer);
        _unread = count == _unread.Length ? default : _unread[count..];
        return new(count);
    }
}
