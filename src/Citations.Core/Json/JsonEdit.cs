using System.Buffers;
using System.Globalization;
using System.Text;

namespace Citations.Core.Json;

/// <summary>Changes to one JSON text, applied by splicing bytes, so that everything else stays exactly as it was sent.</summary>
internal sealed class JsonEdit
{
    private readonly List<Splice> _splices = [];
    private readonly PooledBuffer<byte> _replacements = new();

    public bool IsEmpty => _splices.Count == 0;

    public void ReplaceString(JsonSlice value, ReadOnlySpan<char> text)
    {
        var from = _replacements.Length;
        JsonText.WriteQuoted(text, _replacements);
        Add(value.Start, value.End, from);
    }

    /// <summary>Changes a number. Anything else, such as a null, is left alone.</summary>
    public void ReplaceNumber(JsonSlice value, int number)
    {
        if (value.Int is { } old && old != number)
        {
            Replace(value, number.ToString(CultureInfo.InvariantCulture));
        }
    }

    public void Replace(JsonSlice value, string json) => Add(value.Start, value.End, json);

    /// <summary>Replaces a property's value, or adds the property.</summary>
    public void Set(JsonSlice owner, string name, string json)
    {
        if (owner[name] is { IsMissing: false } value)
        {
            Replace(value, json);
        }
        else if (owner.IsObject)
        {
            Append(owner, $"\"{name}\":{json}");
        }
    }

    /// <summary>Adds comma-separated items to the array under a name, which need not exist yet.</summary>
    public void AddItems(JsonSlice owner, string name, string items)
    {
        if (owner[name] is { IsArray: true } array)
        {
            Append(array, items);
        }
        else
        {
            Set(owner, name, $"[{items}]");
        }
    }

    /// <summary>Removes a property, and the comma that goes with it.</summary>
    public void Remove(JsonSlice owner, string name)
    {
        var names = owner.Names.ToList();
        var start = owner[name].Start;
        var at = names.FindIndex(token => token.Value.Start == start);
        if (at > 0)
        {
            Add(names[at - 1].Value.End, names[at].Value.End, "");
        }
        else if (at == 0)
        {
            Add(names[0].Start, names.Count > 1 ? names[1].Start : names[0].Value.End, "");
        }
    }

    /// <summary>Takes items out of the array under a name. The property goes with its last item, unless it is required.</summary>
    public void RemoveItems(JsonSlice owner, string name, Func<JsonSlice, bool> isRemoved, bool isRequired = false)
    {
        var items = owner[name].Items.ToList();
        var firstKept = items.FindIndex(item => !isRemoved(item));
        if (items.Count > 0 && firstKept < 0 && !isRequired)
        {
            Remove(owner, name);
        }
        else if (items.Count > 0 && firstKept != 0)
        {
            Add(items[0].Start, firstKept < 0 ? items[^1].End : items[firstKept].Start, "");
        }

        // Those after an item that stays go with the comma before them.
        var rest = firstKept < 0 ? [] : items[firstKept..];
        foreach (var (before, item) in rest.Zip(rest.Skip(1)).Where(pair => isRemoved(pair.Second)))
        {
            Add(before.End, item.End, "");
        }
    }

    /// <summary>Puts a value in the place of one that it is inside of. Changes to it still apply.</summary>
    public void Unwrap(JsonSlice outer, JsonSlice inner)
    {
        Add(outer.Start, inner.Start, "");
        Add(inner.End, outer.End, "");
    }

    /// <summary>Adds an item to an array, after one of its own.</summary>
    public void InsertAfter(JsonSlice item, string json) => Add(item.End, item.End, "," + json);

    /// <summary>Adds items to an array, or properties to an object.</summary>
    public void Append(JsonSlice container, string json)
    {
        var end = container.End - 1;
        var needsComma = container.HasChildren || _splices.Exists(splice => splice.Start == end);
        Add(end, end, needsComma ? "," + json : json);
    }

    public void AppendToString(JsonSlice value, string text) => Add(value.End - 1, value.End - 1, JsonText.Quote(text)[1..^1]);

    public void Prepend(JsonSlice array, string items) => Add(array.Start + 1, array.Start + 1, array.HasChildren ? items + "," : items);

    public void WriteTo(ReadOnlySpan<byte> json, IBufferWriter<byte> output)
    {
        _splices.Sort(static (a, b) => (a.Start, a.End, a.From).CompareTo((b.Start, b.End, b.From)));
        var copied = 0;
        foreach (var splice in _splices)
        {
            // A change inside a value that was replaced whole has nothing left to apply to.
            if (splice.Start >= copied)
            {
                output.Write(json[copied..splice.Start]);
                output.Write(_replacements.Span[splice.From..splice.To]);
                copied = splice.End;
            }
        }

        output.Write(json[copied..]);
    }

    /// <summary>The edited text. The edit is empty afterwards.</summary>
    public byte[] Apply(ReadOnlySpan<byte> json)
    {
        var output = new PooledBuffer<byte>();
        WriteTo(json, output);
        var edited = output.Span.ToArray();
        output.Release();
        Clear();
        return edited;
    }

    public void Clear()
    {
        _splices.Clear();
        _replacements.Release();
    }

    private void Add(int start, int end, string json)
    {
        var from = _replacements.Length;
        Encoding.UTF8.GetBytes(json, _replacements);
        Add(start, end, from);
    }

    private void Add(int start, int end, int from) => _splices.Add(new(start, end, from, _replacements.Length));

    private readonly record struct Splice(int Start, int End, int From, int To);
}
