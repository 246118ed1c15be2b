using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Citations.Core.Records;

internal sealed class SnakeCaseEnumConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false)
    where T : struct, Enum;

/// <summary>RFC 3339 in UTC, at a fixed width so that the text sorts by time.</summary>
internal sealed class UtcTimeConverter : JsonConverter<DateTimeOffset>
{
    public static string Format(DateTimeOffset time)
    {
        // The round-trip format has a fast path that a custom one lacks. It only has four digits too many.
        Span<char> roundTrip = stackalloc char[28];
        time.UtcDateTime.TryFormat(roundTrip, out _, "O", CultureInfo.InvariantCulture);
        return string.Concat(roundTrip[.."yyyy-MM-ddTHH:mm:ss.fff".Length], "Z");
    }

    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDateTimeOffset();

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) => writer.WriteStringValue(Format(value));
}

/// <summary>Carries JSON as text. A <see cref="JsonElement"/> would throw on the lone surrogates that providers can send.</summary>
internal sealed class RawJsonConverter : JsonConverter<string>
{
    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => JsonElement.ParseValue(ref reader).GetRawText();

    // The engine has parsed it already, and validation would refuse it past a depth of 64.
    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteRawValue(value, skipInputValidation: true);
}
