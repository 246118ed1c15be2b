using System.Buffers.Text;
using System.Collections;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace Citations.Core.Json;

/// <summary>One value in a <see cref="JsonIndex"/>. A missing or mistyped value reads as empty, so lookups chain without checks.</summary>
internal readonly struct JsonSlice(JsonIndex index, int position)
{
    private readonly JsonIndex? _index = index;
    private readonly int _position = position;

    public JsonTokenType Type => _index is null ? JsonTokenType.None : _index[_position].Type;

    /// <summary>Neither missing nor null.</summary>
    public bool HasValue => Type is not (JsonTokenType.None or JsonTokenType.Null);

    public bool IsMissing => _index is null;

    public bool IsObject => Type == JsonTokenType.StartObject;

    public bool IsArray => Type == JsonTokenType.StartArray;

    public bool IsString => Type is JsonTokenType.String or JsonTokenType.PropertyName;

    public bool IsTrue => Type == JsonTokenType.True;

    /// <summary>An object or array with something in it.</summary>
    public bool HasChildren => _index is not null && _index[_position].Next > _position + 1;

    public int Start => _index?[_position].Start ?? 0;

    public int End => _index?[_position].End ?? 0;

    public ReadOnlySpan<byte> Bytes => _index is null ? default : _index.Json.Span[Start..End];

    /// <summary>What stands between a string's quotes, still escaped.</summary>
    public ReadOnlySpan<byte> Content => IsString ? Bytes[1..^1] : default;

    public string? String => IsString ? JsonText.Decode(Content) : null;

    public string? NonEmptyString => Content.IsEmpty ? null : String;

    /// <summary>A whole number, also where a relay has turned it into <c>3.0</c> or <c>"3"</c>.</summary>
    public int? Int
    {
        get
        {
            var digits = Type == JsonTokenType.Number ? Bytes : Content;
            var isNumber = Utf8Parser.TryParse(digits, out int number, out var read);
            var fraction = digits[read..];
            var isWhole = isNumber && (fraction.IsEmpty || (fraction[0] == '.' && !fraction[1..].ContainsAnyExcept((byte)'0')));
            return isWhole ? number : null;
        }
    }

    /// <summary>The items of an array.</summary>
    public Children Items => IsArray ? new(this, stride: 0) : default;

    /// <summary>The names of an object's properties. <see cref="Value"/> leads from each to its value.</summary>
    public Children Names => IsObject ? new(this, stride: 1) : default;

    public JsonSlice Value => Type == JsonTokenType.PropertyName ? new(_index!, _position + 1) : default;

    /// <summary>A property's value. Names match in any letter case.</summary>
    public JsonSlice this[string name]
    {
        // Inlined, a literal name's bit is a constant.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Find(name) is > 0 and var at ? new(_index!, at + 1) : default;
    }

    /// <summary>Whether this is the given ASCII string.</summary>
    public bool Is(string text) => IsString && (_index![_position].IsEscaped ? String == text : Ascii.Equals(Content, text));

    public bool StartsWith(string prefix) => Content.Length >= prefix.Length && Ascii.Equals(Content[..prefix.Length], prefix);

    /// <summary>Whether the other is this very value, or is inside it.</summary>
    public bool Holds(JsonSlice other) => _index == other._index && Start <= other.Start && other.End <= End;

    public JsonSlice Or(JsonSlice other) => HasValue ? this : other;

    /// <summary>Every string in this value, names included, at any depth.</summary>
    public IEnumerable<JsonSlice> Strings()
    {
        for (int at = _position, end = _index?[_position].Next ?? 0; at < end; at++)
        {
            if (_index![at].Type is JsonTokenType.String or JsonTokenType.PropertyName)
            {
                yield return new(_index, at);
            }
        }
    }

    /// <summary>The value as one line of JSON.</summary>
    public string ToJson() => IsMissing ? "null" : JsonText.Minify(Bytes);

    /// <summary>The position of a property's name, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(string name)
    {
        var bit = JsonIndex.NameBit(name.Length, name is [var first, ..] ? first : 0);
        return _index is not null && _index[_position] is { Type: JsonTokenType.StartObject } owner && (owner.NameBits & bit) != 0 ? Search(_index, name, bit) : 0;
    }

    private int Search(JsonIndex index, string name, ushort bit)
    {
        for (int at = _position + 1, end = index[_position].Next; at < end; at = index[at + 1].Next)
        {
            if ((index[at].NameBits & bit) != 0 && IsName(index, at, name))
            {
                return at;
            }
        }

        return 0;
    }

    private static bool IsName(JsonIndex index, int at, string name) => index[at].IsEscaped
        ? name.Equals(new JsonSlice(index, at).String, StringComparison.OrdinalIgnoreCase)
        : Ascii.EqualsIgnoreCase(index.Json.Span[(index[at].Start + 1)..(index[at].End - 1)], name);

    /// <summary>Walks a container. <c>foreach</c> over it allocates nothing.</summary>
    internal struct Children(JsonSlice parent, int stride) : IEnumerable<JsonSlice>, IEnumerator<JsonSlice>
    {
        private int _next = parent._position + 1;

        public JsonSlice Current { get; private set; }

        readonly object IEnumerator.Current => Current;

        public bool MoveNext()
        {
            if (parent._index is not { } index || _next >= index[parent._position].Next)
            {
                return false;
            }

            Current = new(index, _next);
            _next = index[_next + stride].Next;
            return true;
        }

        public readonly Children GetEnumerator() => this;

        readonly IEnumerator<JsonSlice> IEnumerable<JsonSlice>.GetEnumerator() => this;

        readonly IEnumerator IEnumerable.GetEnumerator() => this;

        public void Reset() => _next = parent._position + 1;

        public readonly void Dispose()
        {
        }
    }
}
