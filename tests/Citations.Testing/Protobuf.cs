using Google.Protobuf;

namespace Citations.Testing;

public static class Protobuf
{
    /// <summary>The values at the end of a path of field numbers.</summary>
    public static List<byte[]> Fields(byte[] message, params int[] path)
    {
        List<byte[]> found = [];
        using var input = new CodedInputStream(message);
        while (input.ReadTag() is > 0 and var tag)
        {
            if (WireFormat.GetTagFieldNumber(tag) == path[0])
            {
                var value = input.ReadBytes().ToByteArray();
                found.AddRange(path.Length == 1 ? [value] : Fields(value, path[1..]));
            }
            else
            {
                input.SkipLastField();
            }
        }

        return found;
    }
}
