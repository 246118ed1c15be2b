using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Citations.Sinks.Journal.Pages;

/// <summary>A page in the log, and where its bytes are.</summary>
/// <param name="Page">Its number.</param>
/// <param name="Offset">Where it is in the log.</param>
/// <param name="FollowsDamage">Whether SQLite would drop it, as it does all from a bad frame on, without a word.</param>
internal readonly record struct LogFrame(long Page, long Offset, bool FollowsDamage);

/// <summary>Reads a SQLite write-ahead log, past any bad frames. The layout is that of sqlite.org/fileformat.html.</summary>
internal static class WriteAheadLog
{
    private const int HeaderSize = 32;
    private const int FrameHeaderSize = 24;

    /// <summary>The sound frames that a commit follows, in order. A log that is used again keeps older frames, with another salt.</summary>
    public static List<LogFrame> CommittedFrames(PageFile log, int pageSize)
    {
        var header = log.Read(0, HeaderSize);
        var hasHeader = header is [0x37, 0x7F, ..] && Checksum(0, header.AsSpan(0, 24)) == Stored(header, 24);
        var (salt, sum, isBroken) = (hasHeader ? Stored(header, 16) : (ulong?)null, Stored(header, 24), !hasHeader);
        List<LogFrame> frames = [];
        var committed = 0;
        for (long offset = HeaderSize, end = log.Length - FrameHeaderSize - pageSize; offset <= end; offset += FrameHeaderSize + pageSize)
        {
            var frame = log.Read(offset, FrameHeaderSize + pageSize);
            var page = DatabasePages.NumberAt(frame, 0);
            var isSound = page > 0 && Checksum(Checksum(sum, frame.AsSpan(0, 8)), frame.AsSpan(FrameHeaderSize)) == Stored(frame, 16);
            salt ??= isSound ? Stored(frame, 8) : null;
            if (isSound && Stored(frame, 8) == salt)
            {
                frames.Add(new(page, offset + FrameHeaderSize, isBroken));
                committed = DatabasePages.NumberAt(frame, 4) > 0 ? frames.Count : committed;
            }
            else
            {
                isBroken = true;
            }

            // Each checksum goes on from the one before. Taking that as it is stored confines a fault to its frame and the next.
            sum = Stored(frame, 16);
        }

        return frames[..committed];
    }

    private static ulong Stored(byte[] bytes, int offset) => BinaryPrimitives.ReadUInt64BigEndian(bytes.AsSpan(offset));

    /// <summary>SQLite sums in the byte order of the machine that writes.</summary>
    private static ulong Checksum(ulong before, ReadOnlySpan<byte> bytes)
    {
        var (first, second) = ((uint)(before >> 32), (uint)before);
        var words = MemoryMarshal.Cast<byte, uint>(bytes);
        for (var at = 0; at < words.Length; at += 2)
        {
            first += words[at] + second;
            second += words[at + 1] + first;
        }

        return ((ulong)first << 32) | second;
    }
}
