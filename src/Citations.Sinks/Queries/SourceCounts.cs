using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Citations.Sinks.Queries;

/// <summary>
/// One exchange's use of one source. An exchange's are one short text, such as <c>9f3a…:2:0:1 07c4…</c>: each source's hash, and if it was
/// cited, its counts. So ranking sources reads one row for each exchange, and no name is kept where erasure would have to find it.
/// </summary>
internal readonly record struct SourceCounts(ulong Hash, long Cited, long Wrong, long Unsupported)
{
    private const int HashLength = 16;

    /// <param name="name">A source's URL, or else its title.</param>
    public static ulong HashOf(string name) =>
        BinaryPrimitives.ReadUInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name)));

    /// <summary>What a text has in it if it has this source.</summary>
    public static string MarkOf(string name) => $"{new SourceCounts(HashOf(name), 0, 0, 0)}";

    public static string Write(IEnumerable<SourceCounts> sources) => string.Join(' ', sources);

    /// <summary>Takes the first source off a text.</summary>
    public static SourceCounts Take(ref ReadOnlySpan<char> text)
    {
        if (text.Length < HashLength)
        {
            throw new FormatException("An exchange's source_counts are cut short.");
        }

        var hash = ulong.Parse(text[..HashLength], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        text = text[HashLength..];
        var counts = new SourceCounts(hash, TakeCount(ref text), TakeCount(ref text), TakeCount(ref text));
        text = text.IsEmpty ? text : text[1..];
        return counts;
    }

    public override string ToString() => Cited == 0 ? $"{Hash:x16}" : $"{Hash:x16}:{Cited}:{Wrong}:{Unsupported}";

    private static int TakeCount(ref ReadOnlySpan<char> text)
    {
        var (count, length) = (0, text is [':', ..] ? 1 : 0);
        for (; length > 0 && length < text.Length && char.IsAsciiDigit(text[length]); length++)
        {
            count = count * 10 + text[length] - '0';
        }

        text = text[length..];
        return count;
    }
}
