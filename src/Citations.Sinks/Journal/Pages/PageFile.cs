using Microsoft.Win32.SafeHandles;

namespace Citations.Sinks.Journal.Pages;

/// <summary>A file that may be missing, short or on a failing disk. What cannot be read comes as zeros.</summary>
internal sealed class PageFile(string path) : IDisposable
{
    private readonly SafeFileHandle? _handle =
        File.Exists(path) ? File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete) : null;

    public long Length => _handle is null ? 0 : RandomAccess.GetLength(_handle);

    public byte[] Read(long offset, int length)
    {
        var bytes = new byte[length];
        try
        {
            _ = _handle is null ? 0 : RandomAccess.Read(_handle, bytes, offset);
        }
        catch (IOException)
        {
            // A bad sector costs only its page.
        }

        return bytes;
    }

    public void Dispose() => _handle?.Dispose();
}
