using System.Globalization;
using System.Text;

namespace Citations.Core.Json;

/// <summary>Writes a JSON object of the gateway's own. Unlike <c>Utf8JsonWriter</c>, it takes half a surrogate pair.</summary>
internal sealed class JsonFields
{
    private const int UsualLength = 128;

    private readonly StringBuilder _json = new("{}", UsualLength);

    public static JsonFields OfType(string type) => new JsonFields().Add("type", type);

    public JsonFields Add(string name, string? text) => text is not null && JsonText.IsPlainAscii(text)
        ? Close(Open(name).Append('"').Append(text).Append('"'))
        : AddJson(name, JsonText.Quote(text));

    public JsonFields Add(string name, int number) => Close(Open(name).Append(CultureInfo.InvariantCulture, $"{number}"));

    public JsonFields Add(string name, JsonFields value) => Close(Open(name).Append(value._json));

    public JsonFields AddList(string name, params IEnumerable<object> items) =>
        Close(Open(name).Append('[').AppendJoin(',', items).Append(']'));

    /// <summary>Adds a value that is JSON already. Null adds nothing.</summary>
    public JsonFields AddJson(string name, string? json) => json is null ? this : Close(Open(name).Append(json));

    /// <summary>Copies a property of another object, given its name's token.</summary>
    public JsonFields AddField(JsonSlice name) => AddJson(Encoding.UTF8.GetString(name.Content), name.Value.ToJson());

    public override string ToString() => _json.ToString();

    private StringBuilder Open(string name)
    {
        _json.Length--;
        return _json.Append(_json.Length > 1 ? ",\"" : "\"").Append(name).Append("\":");
    }

    private JsonFields Close(StringBuilder json)
    {
        json.Append('}');
        return this;
    }
}
