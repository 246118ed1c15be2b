using System.Text.Json;

namespace Citations.Core.Json;

/// <summary>
/// Where each token of one JSON text sits, from a single <see cref="Utf8JsonReader"/> pass. Nothing is decoded or copied,
/// and the index is reused, so dialects can look fields up in any order without allocating.
/// </summary>
/// <param name="shape">For an index that reads one event after another.</param>
internal sealed class JsonIndex(JsonShape? shape = null)
{
    /// <summary>Bounds the index at 64 MB, whatever the text looks like.</summary>
    public const int MostTokens = 4 << 20;

    private const int UsualTokens = 32;
    private const int MostTokensKept = 4096;
    private const int BytesPerToken = 16;

    private Token[] _tokens = new Token[UsualTokens];

    public ReadOnlyMemory<byte> Json { get; private set; }

    public ref readonly Token this[int position] => ref _tokens[position];

    /// <summary>One of 16 bits, the same for a name in any letter case.</summary>
    public static ushort NameBit(int length, int firstCharacter) => (ushort)(1 << ((length + 3 * firstCharacter) & 15));

    /// <summary>The root of a JSON object or array, or a missing value if the text is anything else. It is valid until the next call.</summary>
    /// <param name="json">The text.</param>
    /// <param name="lease">Pays for an index that is larger than usual. If it cannot, the value is missing too.</param>
    public JsonSlice Parse(ReadOnlyMemory<byte> json, MemoryLease? lease = null)
    {
        Json = json;
        if (shape is not null && shape.TryFit(json.Span, _tokens))
        {
            return new(this, 0);
        }

        try
        {
            return json.Span.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..] && TryIndex(json.Span, lease) ? new(this, 0) : default;
        }
        catch (JsonException)
        {
            return default;
        }
    }

    /// <summary>Lets go of the text, and of the room that an unusually large one needed.</summary>
    public void Clear()
    {
        Json = default;
        if (_tokens.Length > MostTokensKept)
        {
            _tokens = new Token[MostTokensKept];
            shape?.Remember(default);
        }
    }

    /// <summary>A large index is made once, at its full size, so that it is paid for exactly and leaves no smaller ones behind.</summary>
    private bool TryGrow(Utf8JsonReader rest, MemoryLease? lease)
    {
        if (_tokens.Length < MostTokensKept)
        {
            Array.Resize(ref _tokens, _tokens.Length * 2);
            return true;
        }

        var needed = _tokens.Length + 1;
        while (needed <= MostTokens && rest.Read())
        {
            needed += rest.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray ? 0 : 1;
        }

        var fits = needed <= MostTokens && lease?.TryTake((long)needed * BytesPerToken) != false;
        Array.Resize(ref _tokens, fits ? needed : _tokens.Length);
        return fits;
    }

    private bool TryIndex(ReadOnlySpan<byte> json, MemoryLease? lease)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = 256 });
        var (count, open) = (0, -1);
        while (reader.Read())
        {
            var (type, start) = (reader.TokenType, (int)reader.TokenStartIndex);
            if (type is JsonTokenType.EndObject or JsonTokenType.EndArray)
            {
                ref var container = ref _tokens[open];
                (open, container.Next, container.End) = (container.Next, count, start + 1);
                continue;
            }

            if (count == _tokens.Length && !TryGrow(reader, lease))
            {
                return false;
            }

            var quotes = type is JsonTokenType.String or JsonTokenType.PropertyName ? 2 : 0;
            var end = start + reader.ValueSpan.Length + quotes;
            _tokens[count] = new() { Type = type, IsEscaped = reader.ValueIsEscaped, Start = start, End = end, Next = count + 1 };
            if (type is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                // Until a container closes, its Next is the way back to its parent.
                (_tokens[count].Next, open) = (open, count);
            }
            else if (type == JsonTokenType.PropertyName)
            {
                var name = reader.ValueSpan;
                _tokens[count].NameBits = reader.ValueIsEscaped ? ushort.MaxValue : NameBit(name.Length, name.IsEmpty ? 0 : name[0]);
                _tokens[open].NameBits |= _tokens[count].NameBits;
            }

            count++;
        }

        shape?.Remember(json);
        return true;
    }

    internal struct Token
    {
        public int Start;
        public int End;

        /// <summary>The position of the first token after this one and everything in it.</summary>
        public int Next;

        /// <summary>A name's <see cref="NameBit"/>, or those of all the names in an object. Most lookups are for a field that is not there, and end at this.</summary>
        public ushort NameBits;
        public JsonTokenType Type;
        public bool IsEscaped;
    }
}
