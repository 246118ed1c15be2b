using System.Globalization;

namespace Citations.Core.Settings;

/// <summary>
/// Reads typed values from flat, dotted keys (<c>links.footer</c>, <c>sinks.0</c>) in any letter case.
/// A bad value yields the default and a problem, so that one pass finds every problem.
/// </summary>
internal sealed class SettingsReader
{
    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _used = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _known = [];
    private readonly List<SettingProblem> _problems = [];

    public SettingsReader(IEnumerable<KeyValuePair<string, string>> values)
    {
        foreach (var (key, value) in values)
        {
            if (!_values.TryAdd(key, value))
            {
                Report(key, "is set twice. Keys ignore letter case; keep one.");
            }
        }
    }

    /// <summary>Every key that was asked for, which is every key that exists.</summary>
    public IReadOnlyList<string> KnownKeys => _known;

    /// <summary>Equal for two readers over the same settings.</summary>
    public string Fingerprint => string.Join('\0', _values.Select(pair => $"{pair.Key.ToUpperInvariant()}\0{pair.Value}").Order(StringComparer.Ordinal));

    public void Report(string key, string message) => _problems.Add(new(key, message));

    /// <summary>The value as written, or null if it is missing or empty.</summary>
    public string? Text(string key)
    {
        _known.Add(key);
        _used.Add(key);
        return _values.GetValueOrDefault(key) is { Length: > 0 } value ? value : null;
    }

    public bool Flag(string key, bool fallback) => Parse(key, fallback, SettingValues.Flag, "is not true or false.");

    public int Number(string key, int fallback, int min = 0, int max = int.MaxValue) => Parse(
        key,
        fallback,
        text => int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max ? number : null,
        max == int.MaxValue ? $"is not a whole number of {min} or more." : $"is not a whole number from {min} to {max}.");

    public double Share(string key, double fallback) => Parse(
        key,
        fallback,
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var share)
            && share is >= 0 and <= 1 ? share : null,
        "is not a number from 0 to 1, such as 0.25.");

    /// <summary>Whether anything below a key has a value.</summary>
    public bool HasSection(string key) => _values.Any(pair => IsBelow(pair.Key, key) && pair.Value.Length > 0);

    public TimeSpan Duration(string key, TimeSpan fallback) =>
        Parse(key, fallback, SettingValues.Duration, "is not a duration. Write a number and a unit: 500ms, 30s, 10m, 12h or 30d.");

    /// <summary>A duration for a timer: at most a day.</summary>
    public TimeSpan Timeout(string key, TimeSpan fallback, bool allowsZero = false) => Parse(
        key,
        fallback,
        text => SettingValues.Duration(text) is { TotalDays: <= 1 } duration && (allowsZero || duration.TotalMilliseconds >= 1) ? duration : null,
        $"is not a duration from {(allowsZero ? "0" : "1ms")} to 24h. Write a number and a unit: 500ms, 30s or 10m.");

    public long Size(string key, long fallback, long max = long.MaxValue) => Parse(
        key,
        fallback,
        text => SettingValues.Size(text) is > 0 and var size && size <= max ? size : null,
        $"is not a size{(max == long.MaxValue ? "" : $" of up to {max >> 20}MB")}. Write a number and a unit: 512KB, 64MB or 1GB.");

    /// <summary>One of an enum's values, spelled in kebab case. <paramref name="noun"/> completes "is not a …".</summary>
    public T Choice<T>(string key, T fallback, string noun)
        where T : struct, Enum => Text(key) is { } text ? Choose<T>(key, text, noun) ?? fallback : fallback;

    public T? Choose<T>(string key, string text, string noun)
        where T : struct, Enum
    {
        var names = Enum.GetValues<T>().ToDictionary(SettingValues.NameOf, StringComparer.OrdinalIgnoreCase);
        if (names.TryGetValue(text.Trim(), out var value))
        {
            return value;
        }

        Report(key, $"\"{text}\" is not a {noun}. {Suggestion.For(text, names.Keys)}");
        return null;
    }

    /// <summary>A list, as <c>key.0</c>, <c>key.1</c> or as one comma-separated value. Null if missing; empty if set to nothing.</summary>
    public IReadOnlyList<string>? List(string key)
    {
        if (Text(key) is { } joined)
        {
            return joined.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        }

        return Items(key) is { Count: > 0 } items ? items.ConvertAll(item => item.Trim()) : _values.ContainsKey(key) ? [] : null;
    }

    /// <summary>A list whose items may have commas and spaces of their own, so that one value is one item.</summary>
    public IReadOnlyList<string> Texts(string key) => Text(key) is { } only ? [only] : Items(key);

    /// <summary>Everything below a key, under names that the user chose.</summary>
    public Dictionary<string, string> Map(string key)
    {
        if (Text(key) is not null)
        {
            Report(key, "must be a set of names and values, not one value.");
        }

        var entries = _values.Where(pair => IsBelow(pair.Key, key)).ToList();
        _used.UnionWith(entries.Select(pair => pair.Key));
        return entries.ToDictionary(pair => pair.Key[(key.Length + 1)..], pair => pair.Value);
    }

    public void IgnoreTheRest() => _used.UnionWith(_values.Keys);

    /// <summary>The value, which has to be there.</summary>
    public string Required(string key)
    {
        var text = Text(key);
        if (text is null)
        {
            Report(key, "is required.");
        }

        return text ?? "";
    }

    /// <summary>An absolute http or https URL. A bad one is not repeated in the message, because it may hold a secret.</summary>
    public Uri? Url(string key, string? text)
    {
        if (Uri.TryCreate(text?.Trim(), UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
        {
            return url;
        }

        Report(key, text is null ? "is required." : "is not an http or https URL. Write it with its scheme, such as https://api.example.com.");
        return null;
    }

    /// <summary>All problems, including each key that nothing asked for. Call it after the last read.</summary>
    public IReadOnlyList<SettingProblem> Finish() =>
        [.. _problems, .. _values.Keys.Where(key => !_used.Contains(key)).Select(ExplainUnknown).OfType<SettingProblem>().Distinct()];

    private static bool IsBelow(string key, string section) => key.StartsWith(section + ".", StringComparison.OrdinalIgnoreCase);

    private List<string> Items(string key)
    {
        List<string> items = [];
        while (_values.TryGetValue($"{key}.{items.Count}", out var item))
        {
            _used.Add($"{key}.{items.Count}");
            items.Add(item);
        }

        return items;
    }

    private SettingProblem? ExplainUnknown(string key)
    {
        var prefix = "";
        foreach (var word in key.Split('.'))
        {
            var siblings = _known.Where(known => known.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                .Select(known => known[prefix.Length..].Split('.')[0]).ToList();
            if (siblings.Count == 0 && prefix.Length > 0)
            {
                return new(prefix[..^1], "cannot have settings or a list below it here. Give it a plain value.");
            }

            if (!siblings.Contains(word, StringComparer.OrdinalIgnoreCase))
            {
                return new(prefix + word, $"is not a setting. {Suggestion.For(word, siblings)}");
            }

            prefix += word + ".";
        }

        var below = string.Join(", ", _known.Where(known => IsBelow(known, key)));
        return _values[key].Length == 0 ? null : new(key, $"is a section, not a value. Its settings are: {below}.");
    }

    private T Parse<T>(string key, T fallback, Func<string, T?> parse, string complaint)
        where T : struct
    {
        if (Text(key) is not { } text)
        {
            return fallback;
        }

        var value = parse(text.Trim());
        if (value is null)
        {
            Report(key, $"\"{text}\" {complaint}");
        }

        return value ?? fallback;
    }
}
