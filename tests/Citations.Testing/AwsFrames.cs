using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;

namespace Citations.Testing;

/// <summary>AWS's binary event stream, written and read without the gateway's code or its library.</summary>
public static class AwsFrames
{
    public const string MediaType = "application/vnd.amazon.eventstream";

    /// <summary>
    /// A frame for each line, which is a name, a space and a payload. A <c>chunk</c>'s payload is wrapped as InvokeModel does it.
    /// A name that starts with <c>!</c> is an exception's, and one that starts with <c>=</c> is the headers' own bytes.
    /// </summary>
    public static byte[] Of(string lines) => [.. lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).SelectMany(FrameOf)];

    /// <summary>The events of an SSE stream, as InvokeModel sends them.</summary>
    public static string Chunks(string events) =>
        string.Concat(events.Split('\n').Where(line => line.StartsWith("data: {", StringComparison.Ordinal)).Select(line => $"chunk {line[6..]}\n"));

    public static byte[] Header(string name, string value) => [(byte)name.Length, .. Bytes(name), 7, 0, (byte)Bytes(value).Length, .. Bytes(value)];

    public static byte[] Frame(byte[] headers, byte[] payload) =>
        Checked([.. Checked([.. Number(headers.Length + payload.Length + 16), .. Number(headers.Length)]), .. headers, .. payload]);

    public static List<byte[]> Split(byte[] stream)
    {
        List<byte[]> frames = [];
        for (var at = 0; at < stream.Length; at += frames[^1].Length)
        {
            var frame = stream[at..(at + BinaryPrimitives.ReadInt32BigEndian(stream.AsSpan(at)))];
            var isSound = Checked(frame[..8]).SequenceEqual(frame.AsSpan(..12)) && Checked(frame[..^4]).SequenceEqual(frame);
            frames.Add(isSound ? frame : throw new InvalidDataException("A client would reject this: a wrong checksum."));
        }

        return frames;
    }

    /// <summary>Each event as AWS's SDKs give it, under its name. A chunk gives the event inside it.</summary>
    public static IEnumerable<JsonNode> Read(byte[] stream) => Split(stream).Select(frame =>
    {
        var end = 12 + BinaryPrimitives.ReadInt32BigEndian(frame.AsSpan(4));
        var key = frame.AsSpan(..end).IndexOf(":event-type"u8) is >= 0 and var at ? at + ":event-type".Length + 3 : 0;
        var (name, payload) = (key > 0 ? Encoding.UTF8.GetString(frame, key, frame[key - 1]) : "exception", JsonNode.Parse(frame.AsSpan(end..^4))!);
        return name == "chunk" ? JsonNode.Parse(Convert.FromBase64String((string)payload["bytes"]!))! : new JsonObject { [name] = payload };
    });

    private static byte[] FrameOf(string line)
    {
        var (name, payload) = line.Split(' ', 2) is [var first, var rest] ? (first, rest) : (line, "");
        byte[] headers = name switch
        {
            ['=', .. var raw] => Bytes(raw),
            ['!', .. var type] => [.. Header(":exception-type", type), .. Header(":message-type", "exception")],
            _ => [.. Header(":event-type", name), .. Header(":content-type", "application/json"), .. Header(":message-type", "event")],
        };
        return Frame(headers, Bytes(name == "chunk" ? $$"""{"bytes":"{{Convert.ToBase64String(Bytes(payload))}}","p":"abc"}""" : payload));
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Number(int value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    private static byte[] Checked(byte[] bytes)
    {
        var crc = uint.MaxValue;
        foreach (var next in bytes)
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return [.. bytes, .. Number((int)~crc)];
    }
}
