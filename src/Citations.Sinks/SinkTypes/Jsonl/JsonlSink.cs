using System.Buffers;
using Citations.Core.Records;

namespace Citations.Sinks.SinkTypes.Jsonl;

/// <summary>One record on each line, in a file or on standard output.</summary>
/// <param name="path">The file, or null for standard output.</param>
internal sealed class JsonlSink(string? path) : ICitationSink
{
    public async Task WriteAsync(IReadOnlyList<CitationRecord> records, CancellationToken cancellationToken)
    {
        var lines = new ArrayBufferWriter<byte>();
        foreach (var record in records)
        {
            lines.Write(RecordJson.Serialize(record));
            lines.Write("\n"u8);
        }

        await (path is null
            ? StandardOutput.WriteAsync(lines.WrittenMemory, cancellationToken)
            : AppendAsync(path, lines.WrittenMemory, cancellationToken));
    }

    /// <summary>Opens the file for each batch, so that it can be rotated by renaming it.</summary>
    private static async Task AppendAsync(string path, ReadOnlyMemory<byte> lines, CancellationToken cancellationToken)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        await using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        if (file.CanSeek)
        {
            RepairLastLine(file);
        }

        await file.WriteAsync(lines, cancellationToken);
        file.Flush(flushToDisk: true);
    }

    /// <summary>A crash can leave half a record, and its batch comes again, so the half goes. Anyone else's text is kept.</summary>
    private static void RepairLastLine(FileStream file)
    {
        var (lineStart, block) = (file.Length, new byte[4096]);
        for (var newline = -1; lineStart > 0 && newline < 0;)
        {
            var count = (int)Math.Min(block.Length, lineStart);
            file.Position = lineStart - count;
            file.ReadExactly(block, 0, count);
            newline = block.AsSpan(0, count).LastIndexOf((byte)'\n');
            lineStart -= count - newline - 1;
        }

        var recordStart = "{\"schema\":"u8;
        file.Position = lineStart;
        var opening = block.AsSpan(0, file.ReadAtLeast(block.AsSpan(0, recordStart.Length), recordStart.Length, throwOnEndOfStream: false));
        if (!opening.IsEmpty && recordStart.StartsWith(opening))
        {
            file.SetLength(lineStart);
        }

        file.Seek(0, SeekOrigin.End);
        file.Write(file.Length > lineStart ? "\n"u8 : default);
    }
}
