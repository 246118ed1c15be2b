using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace Citations.Sinks.Journal.Pages;

/// <summary>
/// The unused middle of each b-tree page, between its cell pointers and its cells. When SQLite moves rows between pages it can
/// leave copies there, which <c>secure_delete</c> does not reach and only rewriting the whole file would. SQLite never reads a gap.
/// </summary>
/// <remarks>Closing any handle to a file ends all of the process's POSIX locks on it, so this has to live as long as the writer's connection.</remarks>
internal sealed class PageGaps(string path, int pageSize) : IDisposable
{
    private const int PagesPerRead = 256;

    private readonly SafeFileHandle _file = File.OpenHandle(path, access: FileAccess.ReadWrite, share: FileShare.ReadWrite | FileShare.Delete);

    /// <summary>The offsets of the pages whose gap is not empty. It only reads, so any thread may call it at any time.</summary>
    public List<long> FindUsed()
    {
        List<long> used = [];
        var (pages, length) = (new byte[PagesPerRead * pageSize], RandomAccess.GetLength(_file));

        // The first page has the file's header, and only the schema.
        for (long offset = pageSize; RandomAccess.Read(_file, pages, offset) / pageSize is > 0 and var count; offset += count * pageSize)
        {
            for (var start = 0; start < count * pageSize; start += pageSize)
            {
                var page = pages.AsSpan(start, pageSize);
                if (page[GapOf(page, length)].ContainsAnyExcept((byte)0))
                {
                    used.Add(offset + start);
                }
            }
        }

        return used;
    }

    /// <summary>The caller must hold the write lock with an empty log, so that no page of the file can change meanwhile.</summary>
    public void Clear(IEnumerable<long> offsets)
    {
        var (page, zeros, length) = (new byte[pageSize], new byte[pageSize], RandomAccess.GetLength(_file));
        foreach (var offset in offsets.Where(offset => RandomAccess.Read(_file, page, offset) == pageSize))
        {
            var gap = GapOf(page, length);
            RandomAccess.Write(_file, zeros.AsSpan(gap), offset + gap.Start.Value);
        }
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Empty for any other kind of page.</summary>
    private Range GapOf(ReadOnlySpan<byte> page, long fileLength)
    {
        // Every other page starts with a page number, whose first byte can look like a kind only in a file of 128 GB.
        var isSure = page[0] > fileLength / pageSize >> 24;
        var headerSize = page[0] switch
        {
            0x02 or 0x05 => 12,
            0x0A or 0x0D => 8,
            _ => 0,
        };
        var start = headerSize + 2 * BinaryPrimitives.ReadUInt16BigEndian(page[3..]);
        var end = BinaryPrimitives.ReadUInt16BigEndian(page[5..]);
        return isSure && headerSize > 0 && start < end && end <= pageSize ? start..end : default;
    }
}
