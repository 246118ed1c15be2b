using System.Buffers.Binary;

namespace Citations.Sinks.Journal.Pages;

/// <summary>
/// The pages of a SQLite file as its last commit left them, read without SQLite, which gives up on a file at its first bad page.
/// The offsets are those of sqlite.org/fileformat.html.
/// </summary>
internal sealed class DatabasePages : IDisposable
{
    public const int HeaderSize = 100;

    private const int DefaultPageSize = 4096;

    private readonly PageFile _file;
    private readonly PageFile _log;
    private readonly Dictionary<long, long> _offsetsInLog = [];

    /// <param name="path">The database.</param>
    /// <param name="stopsAtDamage">Whether to leave out the commits that follow a bad frame of the log.</param>
    public DatabasePages(string path, bool stopsAtDamage = false)
    {
        (_file, _log) = (new(path), new($"{path}-wal"));
        var header = _file.Read(0, HeaderSize);
        var declared = HasSignature(header) ? BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(16)) : 0;

        // Byte 28 starts the count of pages, which shows up a wrong size.
        var fitsOnlyTheDefault = declared != DefaultPageSize && NumberAt(header, 28) * (long)DefaultPageSize == _file.Length;
        PageSize = fitsOnlyTheDefault ? DefaultPageSize : SizeOf(declared);
        var frames = WriteAheadLog.CommittedFrames(_log, PageSize);
        foreach (var frame in frames.Where(frame => !(stopsAtDamage && frame.FollowsDamage)))
        {
            _offsetsInLog[frame.Page] = frame.Offset;
        }

        LogResumesAt = frames.Where(frame => frame.FollowsDamage).Min(frame => (long?)frame.Offset);

        // Bytes 18 and 19 are the versions for writing and reading.
        var isNew = _file.Length + _log.Length == 0;
        HasBrokenHeader = !isNew && (fitsOnlyTheDefault || !(HasSignature(header) && header[18] is 1 or 2 && header[19] is 1 or 2));
    }

    public int PageSize { get; }

    /// <summary>Where commits go on after a bad frame of the log. Null if none do.</summary>
    public long? LogResumesAt { get; }

    public bool HasBrokenHeader { get; }

    /// <summary>The numbers of the pages that are in use. A free one can still hold rows that were deleted.</summary>
    public IEnumerable<long> InUse()
    {
        var inFile = (_file.Length + PageSize - 1) / PageSize;
        var free = FreePages();
        return Enumerable.Sequence(1, Math.Max(inFile, 1), 1L)
            .Concat(_offsetsInLog.Keys.Where(number => number > inFile).Order())
            .Where(number => !free.Contains(number));
    }

    /// <summary>What is missing or cannot be read comes as zeros.</summary>
    public byte[] Read(long number) => _offsetsInLog.TryGetValue(number, out var offset)
        ? _log.Read(offset, PageSize)
        : number > 0 ? _file.Read((number - 1) * PageSize, PageSize) : new byte[PageSize];

    public static uint NumberAt(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt32BigEndian(bytes[offset..]);

    public void Dispose()
    {
        _file.Dispose();
        _log.Dispose();
    }

    private static int SizeOf(int declared) => declared == 1 ? 1 << 16 : declared >= 512 && int.IsPow2(declared) ? declared : DefaultPageSize;

    private static bool HasSignature(ReadOnlySpan<byte> header) => header.StartsWith("SQLite format 3\0"u8);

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
