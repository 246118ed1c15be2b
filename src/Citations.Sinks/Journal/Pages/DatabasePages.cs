using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace Citations.Sinks.Journal.Pages;

/// <summary>
/// The pages of a SQLite file as its last commit left them, read without SQLite, which gives up on a file at its first bad page.
/// The offsets are those of sqlite.org/fileformat.html.
/// </summary>
internal sealed class DatabasePages : IDisposable
{
    public const int HeaderSize = 100;

    private const int DefaultPageSize = 4096;
    private const int LogHeaderSize = 32;
    private const int FrameHeaderSize = 24;

    private readonly SafeFileHandle _file;
    private readonly SafeFileHandle? _log;
    private readonly Dictionary<long, long> _offsetsInLog = [];

    public DatabasePages(string path)
    {
        _file = Open(path);
        _log = File.Exists($"{path}-wal") ? Open($"{path}-wal") : null;
        var header = Read(_file, 0, HeaderSize);
        var declared = HasSignature(header) ? BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(16)) : 0;
        PageSize = declared == 1 ? 1 << 16 : declared >= 512 && int.IsPow2(declared) ? declared : DefaultPageSize;
        FindCommittedFrames();
    }

    public int PageSize { get; }

    /// <summary>The numbers of the pages that are in use. A free one can still hold rows that were deleted.</summary>
    public IEnumerable<long> InUse()
    {
        var inFile = (RandomAccess.GetLength(_file) + PageSize - 1) / PageSize;
        var free = FreePages();
        return Enumerable.Sequence(1, Math.Max(inFile, 1), 1L)
            .Concat(_offsetsInLog.Keys.Where(number => number > inFile).Order())
            .Where(number => !free.Contains(number));
    }

    /// <summary>What is missing or cannot be read comes as zeros.</summary>
    public byte[] Read(long number) => _offsetsInLog.TryGetValue(number, out var offset)
        ? Read(_log!, offset, PageSize)
        : number > 0 ? Read(_file, (number - 1) * PageSize, PageSize) : new byte[PageSize];

    public static uint NumberAt(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt32BigEndian(bytes[offset..]);

    public void Dispose()
    {
        _file.Dispose();
        _log?.Dispose();
    }

    private static SafeFileHandle Open(string path) => File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

    private static bool HasSignature(ReadOnlySpan<byte> header) => header.StartsWith("SQLite format 3\0"u8);

    private static byte[] Read(SafeFileHandle file, long offset, int length)
    {
        var bytes = new byte[length];
        try
        {
            RandomAccess.Read(file, bytes, offset);
        }
        catch (IOException)
        {
            // A bad sector costs only its page.
        }

        return bytes;
    }

    /// <summary>A frame of the write-ahead log counts if it has the log's current salt, and a commit follows it.</summary>
    private void FindCommittedFrames()
    {
        if (_log is null)
        {
            return;
        }

        var salt = Read(_log, 16, 8);
        var frameSize = FrameHeaderSize + PageSize;
        List<(long Page, long Offset)> uncommitted = [];
        for (long offset = LogHeaderSize, end = RandomAccess.GetLength(_log); offset + frameSize <= end; offset += frameSize)
        {
            var frame = Read(_log, offset, FrameHeaderSize);
            if (frame.AsSpan(8, 8).SequenceEqual(salt))
            {
                uncommitted.Add((NumberAt(frame, 0), offset + FrameHeaderSize));
                if (NumberAt(frame, 4) > 0)
                {
                    uncommitted.ForEach(written => _offsetsInLog[written.Page] = written.Offset);
                    uncommitted.Clear();
                }
            }
        }
    }

    private HashSet<long> FreePages()
    {
        HashSet<long> free = [];
        var header = Read(1);
        for (var next = HasSignature(header) ? NumberAt(header, 32) : 0; next > 0;)
        {
            var trunk = Read(next);
            var leaves = NumberAt(trunk, 4);
            if (leaves > PageSize / 4 - 2 || !free.Add(next))
            {
                break;
            }

            free.UnionWith(Enumerable.Range(2, (int)leaves).Select(slot => (long)NumberAt(trunk, 4 * slot)));
            next = NumberAt(trunk, 0);
        }

        return free;
    }
}
