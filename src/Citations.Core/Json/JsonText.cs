using System.Buffers;
using System.Globalization;
using System.Text;

namespace Citations.Core.Json;

/// <summary>
/// JSON string escaping. System.Text.Json throws on half a surrogate pair, and a model's tokens can end on one,
/// so the halves are carried through here.
/// </summary>
internal static class JsonText
{
    // U+0085, U+2028 and U+2029 are legal in JSON, but some clients split lines on them.
    private static readonly SearchValues<char> NeedsEscape =
        SearchValues.Create([.. Enumerable.Range(0, 32).Select(code => (char)code), '"', '\\', '\u0085', '\u2028', '\u2029']);

    /// <summary>Decodes what stands between the quotes of a valid JSON string.</summary>
    public static void Decode(ReadOnlySpan<byte> escaped, PooledBuffer<char> output)
    {
        if (escaped.IsEmpty)
        {
            return;
        }

        var chars = output.GetSpan(escaped.Length);
        var written = 0;
        for (int backslash; (backslash = escaped.IndexOf((byte)'\\')) >= 0;)
        {
            written += Encoding.UTF8.GetChars(escaped[..backslash], chars[written..]);
            var letter = (char)escaped[backslash + 1];
            chars[written++] = letter switch
            {
                'u' => (char)ushort.Parse(escaped.Slice(backslash + 2, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture),
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'b' => '\b',
                'f' => '\f',
                _ => letter,
            };
            escaped = escaped[(backslash + (letter == 'u' ? 6 : 2))..];
        }

        output.Advance(written + Encoding.UTF8.GetChars(escaped, chars[written..]));
    }

    public static string Decode(ReadOnlySpan<byte> escaped)
    {
        if (!escaped.Contains((byte)'\\'))
        {
            return Encoding.UTF8.GetString(escaped);
        }

        var chars = new PooledBuffer<char>();
        Decode(escaped, chars);
        var text = chars.Span.ToString();
        chars.Release();
        return text;
    }

    /// <summary>The first place from a position on that is inside neither an escape nor a character, or else the end. It is a few bytes on at most.</summary>
    /// <param name="escaped">Starts at such a place.</param>
    /// <param name="position">Where to look from.</param>
    public static int BreakAfter(ReadOnlySpan<byte> escaped, int position)
    {
        const int LongestEscape = 6, LongestCharacter = 4;
        for (; position < escaped.Length; position++)
        {
            var before = escaped[..position];
            var backslashes = position - before.TrimEnd((byte)'\\').Length;
            var startsEscape = escaped[position] == '\\' && int.IsEvenInteger(backslashes);
            var mayBeInEscape = before[Math.Max(0, position - LongestEscape)..].Contains((byte)'\\');
            var continuesCharacter = escaped[position] is >= 0x80 and < 0xC0
                && before[Math.Max(0, position - LongestCharacter + 1)..].ContainsAnyInRange((byte)0xC0, byte.MaxValue);
            if (startsEscape || !(mayBeInEscape || continuesCharacter))
            {
                return position;
            }
        }

        return escaped.Length;
    }

    public static void WriteQuoted(ReadOnlySpan<char> text, PooledBuffer<byte> output)
    {
        output.Append("\""u8);

        // Cohere's SDK ends the stream at any line that has "[DONE]" in it, which joining held text could spell.
        for (int done; (done = text.IndexOf("[DONE]")) >= 0; text = text[(done + 1)..])
        {
            WriteEscaped(text[..done], output);
            WriteEscape('[', output);
        }

        WriteEscaped(text, output);
        output.Append("\""u8);
    }

    /// <summary>Whether quotes alone make the text a JSON string.</summary>
    public static bool IsPlainAscii(ReadOnlySpan<char> text) =>
        Ascii.IsValid(text) && !text.ContainsAny(NeedsEscape) && !text.Contains('[');

    /// <summary>The text as a JSON string, or <c>null</c>.</summary>
    public static string Quote(string? text)
    {
        if (text is null)
        {
            return "null";
        }

        var bytes = new PooledBuffer<byte>();
        WriteQuoted(text, bytes);
        var json = Encoding.UTF8.GetString(bytes.Span);
        bytes.Release();
        return json;
    }

    /// <summary>Valid JSON without the whitespace between its tokens.</summary>
    public static string Minify(ReadOnlySpan<byte> json)
    {
        var kept = new PooledBuffer<byte>();
        for (int next; (next = json.IndexOfAny("\" \t\r\n"u8)) >= 0;)
        {
            var isString = json[next] == '"';
            var end = isString ? next + 1 + LengthOfString(json[(next + 1)..]) + 1 : next;
            kept.Append(json[..end]);
            json = json[(isString ? end : end + 1)..];
        }

        kept.Append(json);
        var text = Encoding.UTF8.GetString(kept.Span);
        kept.Release();
        return text;
    }

    private static int LengthOfString(ReadOnlySpan<byte> afterQuote)
    {
        var length = afterQuote.IndexOfAny((byte)'"', (byte)'\\');
        while (afterQuote[length] == '\\')
        {
            length += 2 + afterQuote[(length + 2)..].IndexOfAny((byte)'"', (byte)'\\');
        }

        return length;
    }

    private static void WriteEscaped(ReadOnlySpan<char> text, PooledBuffer<byte> output)
    {
        for (int special; (special = text.IndexOfAny(NeedsEscape)) >= 0; text = text[(special + 1)..])
        {
            WritePlain(text[..special], output);
            WriteEscape(text[special], output);
        }

        WritePlain(text, output);
    }

    private static void WritePlain(ReadOnlySpan<char> text, PooledBuffer<byte> output)
    {
        while (!text.IsEmpty)
        {
            var room = output.GetSpan(Math.Min(text.Length, 4096) * 3 + 1);
            var status = System.Text.Unicode.Utf8.FromUtf16(text, room, out var read, out var written, replaceInvalidSequences: false);
            output.Advance(written);
            if (status == OperationStatus.InvalidData)
            {
                WriteEscape(text[read++], output);
            }

            text = text[read..];
        }
    }

    private static void WriteEscape(char character, PooledBuffer<byte> output)
    {
        var shortForm = character switch
        {
            '"' => "\\\""u8,
            '\\' => "\\\\"u8,
            '\n' => "\\n"u8,
            '\r' => "\\r"u8,
            '\t' => "\\t"u8,
            _ => default,
        };
        output.Append(shortForm.IsEmpty ? "\\u"u8 : shortForm);
        if (shortForm.IsEmpty && ((int)character).TryFormat(output.GetSpan(4), out var written, "x4", CultureInfo.InvariantCulture))
        {
            output.Advance(written);
        }
    }
}
