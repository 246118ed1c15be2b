using System.Text;
using System.Text.Unicode;

namespace Citations.Gateway.UserInput;

/// <summary>Reads a file that a person saved, in whichever Unicode encoding their editor or shell chose.</summary>
internal static class TextFile
{
    /// <summary>The file as UTF-8 without a byte-order mark. Bytes that are not UTF-16 or UTF-32 are left as they are.</summary>
    public static byte[] ReadUtf8(string path) => ToUtf8(ReadBytes(path));

    public static byte[] ReadBytes(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var isMissing = error is FileNotFoundException or DirectoryNotFoundException;
            var cause = Directory.Exists(path) ? "this is a folder, not a file." : isMissing ? "no such file." : error.Message;
            throw new UserException($"{path}: {cause}", error);
        }
    }

    /// <inheritdoc cref="ReadUtf8"/>
    public static async Task<byte[]> ReadUtf8Async(Stream input) => ToUtf8(await ReadBytesAsync(input));

    public static async Task<byte[]> ReadBytesAsync(Stream input)
    {
        using var bytes = new MemoryStream();
        await input.CopyToAsync(bytes);
        return bytes.ToArray();
    }

    public static byte[] ToUtf8(byte[] bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        var utf8 = encoding is null ? bytes : Encoding.Convert(encoding, Encoding.UTF8, bytes);
        return utf8.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? utf8[Encoding.UTF8.Preamble.Length..] : utf8;
    }

    /// <summary>A legacy code page cannot be told from its bytes, so it is refused and not guessed at.</summary>
    public static byte[] RequireUtf8(byte[] bytes, string name)
    {
        if (Utf8.IsValid(bytes))
        {
            return bytes;
        }

        Utf8.ToUtf16(bytes, new char[bytes.Length], out var valid, out _, replaceInvalidSequences: false);
        throw new UserException($"{name}:{bytes.AsSpan(0, valid).Count((byte)'\n') + 1}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.");
    }
}
