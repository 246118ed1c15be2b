using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;

namespace Citations.Core.Framing;

/// <summary>One message of an AWS event stream: a prelude with two lengths and their checksum, headers, a payload, and a checksum of all.</summary>
internal readonly record struct AwsMessage(ReadOnlyMemory<byte> Headers, ReadOnlyMemory<byte> Payload)
{
    public const int PreludeLength = 12;

    private const int ChecksumLength = 4;
    private const int LongestHeaders = 128 << 10;
    private const int LongestPayload = 24 << 20;
    private const byte BytesType = 6;
    private const byte StringType = 7;

    /// <summary>By a header's type. Bytes and strings have this much before their value, for its length.</summary>
    private static ReadOnlySpan<byte> ValueLengths => [0, 0, 1, 2, 4, 8, 2, 2, 8, 16];

    /// <summary>The length of the whole message, or null if the prelude cannot be trusted.</summary>
    public static int? LengthIn(ReadOnlySpan<byte> prelude)
    {
        var (total, headers) = (BinaryPrimitives.ReadUInt32BigEndian(prelude), BinaryPrimitives.ReadUInt32BigEndian(prelude[4..]));
        var payload = (long)total - headers - PreludeLength - ChecksumLength;
        var isSound = EndsInItsChecksum(prelude[..PreludeLength]) && headers <= LongestHeaders && payload is >= 0 and <= LongestPayload;
        return isSound ? (int)total : null;
    }

    /// <summary>Null unless the bytes are one whole message, with true checksums and well-formed headers.</summary>
    public static AwsMessage? Read(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Length < PreludeLength || LengthIn(bytes.Span) != bytes.Length || !EndsInItsChecksum(bytes.Span))
        {
            return null;
        }

        var headers = bytes.Slice(PreludeLength, BinaryPrimitives.ReadInt32BigEndian(bytes.Span[4..]));
        var rest = headers.Span;
        while (TryTakeHeader(ref rest, out _, out _))
        {
        }

        return rest.IsEmpty ? new(headers, bytes[(PreludeLength + headers.Length)..^ChecksumLength]) : null;
    }

    public static AwsMessage Event(ReadOnlySpan<byte> type, ReadOnlyMemory<byte> json)
    {
        var headers = new ArrayBufferWriter<byte>();
        WriteHeader(":event-type"u8, type, headers);
        WriteHeader(":content-type"u8, "application/json"u8, headers);
        WriteHeader(":message-type"u8, "event"u8, headers);
        return new(headers.WrittenMemory, json);
    }

    /// <summary>Empty if there is none of this name.</summary>
    public ReadOnlySpan<byte> Header(ReadOnlySpan<byte> wanted)
    {
        for (var rest = Headers.Span; TryTakeHeader(ref rest, out var name, out var value);)
        {
            if (name.SequenceEqual(wanted))
            {
                return value;
            }
        }

        return default;
    }

    public void WriteTo(IBufferWriter<byte> output)
    {
        var length = PreludeLength + Headers.Length + Payload.Length + ChecksumLength;
        var bytes = output.GetSpan(length)[..length];
        BinaryPrimitives.WriteInt32BigEndian(bytes, length);
        BinaryPrimitives.WriteInt32BigEndian(bytes[4..], Headers.Length);
        EndWithChecksum(bytes[..PreludeLength]);
        Headers.Span.CopyTo(bytes[PreludeLength..]);
        Payload.Span.CopyTo(bytes[(PreludeLength + Headers.Length)..]);
        EndWithChecksum(bytes);
        output.Advance(length);
    }

    private static bool EndsInItsChecksum(ReadOnlySpan<byte> bytes) =>
        Crc32.HashToUInt32(bytes[..^ChecksumLength]) == BinaryPrimitives.ReadUInt32BigEndian(bytes[^ChecksumLength..]);

    private static void EndWithChecksum(Span<byte> bytes) =>
        BinaryPrimitives.WriteUInt32BigEndian(bytes[^ChecksumLength..], Crc32.HashToUInt32(bytes[..^ChecksumLength]));

    private static bool TryTakeHeader(scoped ref ReadOnlySpan<byte> rest, out ReadOnlySpan<byte> name, out ReadOnlySpan<byte> value)
    {
        name = value = default;
        var typeAt = rest.IsEmpty ? 0 : 1 + rest[0];
        if (typeAt >= rest.Length || rest[typeAt] >= ValueLengths.Length || typeAt + ValueLengths[rest[typeAt]] >= rest.Length)
        {
            return false;
        }

        var start = typeAt + 1 + ValueLengths[rest[typeAt]];
        var length = rest[typeAt] is BytesType or StringType ? BinaryPrimitives.ReadUInt16BigEndian(rest[(typeAt + 1)..]) : 0;
        if (start + length > rest.Length)
        {
            return false;
        }

        name = rest[1..typeAt];
        value = rest.Slice(start, length);
        rest = rest[(start + length)..];
        return true;
    }

    private static void WriteHeader(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value, ArrayBufferWriter<byte> output) =>
        output.Write<byte>([(byte)name.Length, .. name, StringType, (byte)(value.Length >> 8), (byte)value.Length, .. value]);
}
