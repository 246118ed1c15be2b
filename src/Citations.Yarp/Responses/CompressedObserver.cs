using System.Buffers;
using Citations.Core;
using Citations.Core.Memory;
using Citations.Yarp.Exchanges;
using Citations.Yarp.Streams;

namespace Citations.Yarp.Responses;

/// <summary>Reads a compressed body on the side, so that in <c>observe</c> the client still gets the upstream's own bytes.</summary>
internal sealed class CompressedObserver : IDisposable
{
    private readonly ProxiedExchange _exchange;
    private readonly Feed _feed = new();
    private readonly Stream _decompressed;
    private readonly PooledBuffer<byte> _discarded = new();
    private bool _hasGivenUp;
    private long _room;

    public CompressedObserver(Func<Stream, Stream> decompress, ProxiedExchange exchange) => (_exchange, _decompressed) = (exchange, decompress(_feed));

    /// <summary>Takes bytes, which have to stay as they are until <see cref="TryStep"/> has used them up.</summary>
    public void Load(ReadOnlyMemory<byte> compressed)
    {
        _feed.Bytes = compressed;

        // A few bytes can inflate without end, so they get no more than one limit's worth.
        _room = _exchange.Route.Settings.Options.InspectionLimit + (1L << 20);
    }

    /// <summary>Inflates one step's worth for the engine. Returns false when there is no more to do for now.</summary>
    public bool TryStep()
    {
        var buffer = ArrayPool<byte>.Shared.Rent(Turn.StepSize);
        var count = _hasGivenUp || _exchange.Engine.Status.HasStopped ? 0 : Inflate(buffer.AsSpan(0, Turn.StepSize));
        _exchange.Engine.Push(buffer.AsMemory(0, count), _discarded);
        _discarded.Release();
        ArrayPool<byte>.Shared.Return(buffer);
        if (count > 0 && (_room -= count) < 0)
        {
            GiveUp(UnreadReason.TooLarge);
        }

        _feed.Bytes = count > 0 ? _feed.Bytes : default;
        return count > 0;
    }

    public void Dispose()
    {
        _decompressed.Dispose();
        _feed.Dispose();
    }

    private int Inflate(Span<byte> buffer)
    {
        try
        {
            return _decompressed.Read(buffer);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException)
        {
            GiveUp(UnreadReason.UnknownEncoding);
            return 0;
        }
    }

    private void GiveUp(UnreadReason reason)
    {
        _hasGivenUp = true;
        _exchange.Engine.CountUnread(reason);
    }

    /// <summary>Runs dry between reads. The decompressors take that as "nothing for now", and carry on with the next bytes.</summary>
    private sealed class Feed : ReadOnlyStream
    {
        public ReadOnlyMemory<byte> Bytes { get; set; }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            var count = Math.Min(buffer.Length, Bytes.Length);
            Bytes.Span[..count].CopyTo(buffer);
            Bytes = Bytes[count..];
            return count;
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));
    }
}
