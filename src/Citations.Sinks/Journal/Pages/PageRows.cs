using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Citations.Sinks.Journal.Pages;

/// <summary>A row as a page holds it, with no word of its table.</summary>
/// <param name="Id">Its rowid. Null in an index, and in a table without rowids.</param>
/// <param name="Values">Each is null, a <c>long</c>, a <c>double</c>, a <c>string</c> or bytes.</param>
internal sealed record PageRow(long? Id, object?[] Values);

/// <summary>Finds the rows on each leaf page by itself, so that no page depends on another, other than for the rest of a long row.</summary>
internal sealed class PageRows(DatabasePages pages)
{
    private const byte TableLeaf = 0x0D;
    private const byte IndexLeaf = 0x0A;
    private const int LeafHeaderSize = 8;
    private const int LargestRow = 1_000_000_000;

    private static readonly int[] NumberSizes = [0, 1, 2, 3, 4, 6, 8, 8];

    public IEnumerable<PageRow> All() => pages.InUse().SelectMany(RowsOn);

    private static long TakeVarint(ref ReadOnlySpan<byte> bytes)
    {
        var (value, length) = (0L, 0);
        while (length < 8 && bytes[length] >= 0x80)
        {
            value = (value << 7) + (bytes[length++] & 0x7F);
        }

        value = (value << (length == 8 ? 8 : 7)) + bytes[length];
        bytes = bytes[(length + 1)..];
        return value;
    }

    /// <summary>Null if the row's header does not account for exactly its bytes.</summary>
    private static object?[]? Decode(ReadOnlySpan<byte> row)
    {
        var rest = row;
        var data = row[(int)TakeVarint(ref rest)..];
        var types = rest[..^data.Length];
        List<object?> values = [];
        while (!types.IsEmpty)
        {
            values.Add(TakeValue(TakeVarint(ref types), ref data));
        }

        return data.IsEmpty ? [.. values] : null;
    }

    private static object? TakeValue(long type, ref ReadOnlySpan<byte> data)
    {
        var size = (int)(type >= 12 ? (type - 12) / 2 : type is > 0 and < 8 ? NumberSizes[type] : 0);
        var bytes = data[..size];
        data = data[size..];
        return type switch
        {
            0 => null,
            7 => BinaryPrimitives.ReadDoubleBigEndian(bytes),
            8 or 9 => type - 8,
            < 12 => (long)new BigInteger(bytes, isBigEndian: true),
            _ => type % 2 == 0 ? bytes.ToArray() : Encoding.UTF8.GetString(bytes),
        };
    }

    private IEnumerable<PageRow> RowsOn(long number)
    {
        var page = pages.Read(number);
        var start = number == 1 ? DatabasePages.HeaderSize : 0;
        var cells = page[start] is TableLeaf or IndexLeaf ? BinaryPrimitives.ReadUInt16BigEndian(page.AsSpan(start + 3)) : 0;
        return Enumerable.Range(0, Math.Min(cells, page.Length / 4))
            .Select(cell => TryRead(page, start + LeafHeaderSize + 2 * cell, isTable: page[start] == TableLeaf))
            .OfType<PageRow>();
    }

    private PageRow? TryRead(byte[] page, int pointer, bool isTable)
    {
        try
        {
            ReadOnlySpan<byte> cell = page.AsSpan(BinaryPrimitives.ReadUInt16BigEndian(page.AsSpan(pointer)));
            var size = TakeVarint(ref cell);
            var id = isTable ? TakeVarint(ref cell) : (long?)null;
            var bytes = size is > 0 and < LargestRow ? Gather(cell, (int)size, isTable) : null;
            return bytes is not null && Decode(bytes) is { } values ? new(id, values) : null;
        }
        catch (Exception error) when (error is ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            // Its lengths lead outside the page or the row.
            return null;
        }
    }

    /// <summary>A row's bytes from its cell and its chain of overflow pages. Null if one of those is lost.</summary>
    private byte[]? Gather(ReadOnlySpan<byte> cell, int size, bool isTable)
    {
        var pageSize = pages.PageSize;
        var mostInCell = isTable ? pageSize - 35 : (pageSize - 12) * 64 / 255 - 23;
        if (size <= mostInCell)
        {
            return cell[..size].ToArray();
        }

        var leastInCell = (pageSize - 12) * 32 / 255 - 23;
        var inCell = leastInCell + (size - leastInCell) % (pageSize - 4);
        inCell = inCell <= mostInCell ? inCell : leastInCell;

        using var row = new MemoryStream();
        row.Write(cell[..inCell]);
        HashSet<long> seen = [];
        for (var next = DatabasePages.NumberAt(cell, inCell); row.Length < size;)
        {
            var overflow = pages.Read(next);
            if (!seen.Add(next) || !overflow.AsSpan().ContainsAnyExcept((byte)0))
            {
                return null;
            }

            row.Write(overflow, 4, (int)Math.Min(pageSize - 4, size - row.Length));
            next = DatabasePages.NumberAt(overflow, 0);
        }

        return row.ToArray();
    }
}
