using System.Globalization;
using System.Text.RegularExpressions;
using Citations.Core.Records;
using Citations.Core.Settings;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>Reads a query string into a query. A misspelt filter is an error, because ignoring it would return the wrong records.</summary>
internal sealed partial class QueryParameters(IQueryCollection parameters)
{
    public const int LargestPage = 1000;

    private const string LabelPrefix = "label.";

    private static readonly string[] TimeFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    private readonly List<string> _known = [];
    private readonly List<string> _problems = [];

    // Go and Java write nanoseconds.
    [GeneratedRegex(@"(?<=\.[0-9]{7})[0-9]+")]
    private static partial Regex ExtraDigits { get; }

    public CitationQuery ReadPage() =>
        ReadFilters() with { Cursor = Position("cursor", Text("cursor")), OldestFirst = OneOf("order", ["newest", "oldest"]) == "oldest", Limit = Limit() };

    /// <summary>A filter that is forgotten or empty must not widen what is erased.</summary>
    public CitationQuery ReadErasure()
    {
        var query = ReadFilters();
        _problems.AddRange(parameters.Where(pair => string.IsNullOrWhiteSpace(pair.Value)).Select(pair => $"{pair.Key}: has no value."));
        if (!query.HasFilter)
        {
            _problems.Add("Give at least one filter, such as exchange_id or until.");
        }

        return query;
    }

    public CitationQuery ReadFilters()
    {
        var equal = CitationQuery.FilterColumns.Select(column => (column, value: Text(column)))
            .Where(pair => pair.value is not null)
            .ToDictionary(pair => pair.column, pair => pair.value!);
        Normalize(equal, "role", WireName.All<CitationRole>());
        Normalize(equal, "verdict", WireName.All<Verdict>());
        Normalize(equal, "support", WireName.All<SupportResult>());
        return new()
        {
            Equal = equal,
            Labels = Labels(),
            Since = Time("since"),
            Until = Time("until"),
            Search = Text("q") is { } search && !string.IsNullOrWhiteSpace(search) ? search : null,
        };
    }

    public string? OneOf(string name, IEnumerable<string> allowed)
    {
        var text = Text(name);
        var match = allowed.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (text is not null && match is null)
        {
            _problems.Add($"{name}: \"{text}\" is not allowed. {Suggestion.For(text, allowed)}");
        }

        return match;
    }

    public long? Position(string name, string? text)
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var position) && position < long.MaxValue)
        {
            return position;
        }

        if (text is not null)
        {
            _problems.Add($"{name}: this is not a value that the gateway gave out.");
        }

        return null;
    }

    /// <summary>A 400 that lists every problem, or null if there is none. Call it after the last read.</summary>
    public IResult? Refusal()
    {
        _problems.AddRange(parameters.Keys.Except(_known, StringComparer.OrdinalIgnoreCase).Select(name => $"{name}: is not a parameter. {Suggestion.For(name, _known)}"));
        return _problems.Count == 0 ? null : Results.Problem(string.Join(' ', _problems.Distinct()), statusCode: StatusCodes.Status400BadRequest);
    }

    private string? Text(string name)
    {
        _known.Add(name);
        if (parameters[name].Count > 1)
        {
            _problems.Add($"{name}: is given more than once.");
        }

        return parameters[name].FirstOrDefault() is { Length: > 0 } text ? text : null;
    }

    private Dictionary<string, string> Labels() => parameters.Keys
        .Where(name => name.StartsWith(LabelPrefix, StringComparison.OrdinalIgnoreCase) && name.Length > LabelPrefix.Length)
        .Select(name => (Label: name[LabelPrefix.Length..], Value: Text(name)))
        .Where(filter => filter.Value is not null)
        .ToDictionary(filter => filter.Label, filter => filter.Value!);

    private void Normalize(Dictionary<string, string> equal, string name, IEnumerable<string> allowed)
    {
        if (OneOf(name, allowed) is { } word)
        {
            equal[name] = word;
        }
    }

    private int Limit()
    {
        var (text, limit) = (Text("limit"), new CitationQuery().Limit);
        if (text is not null && !(int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out limit) && limit is >= 1 and <= LargestPage))
        {
            _problems.Add($"limit: \"{text}\" is not a whole number from 1 to {LargestPage}.");
        }

        return limit;
    }

    private DateTimeOffset? Time(string name)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        // An offset's "+" arrives as a space unless the caller escaped it.
        var normal = ExtraDigits.Replace(text.Replace(' ', '+').ToUpperInvariant(), "");
        if (DateTimeOffset.TryParseExact(normal, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time))
        {
            return time;
        }

        _problems.Add($"{name}: \"{text}\" is not an RFC 3339 time, such as 2030-01-31T12:00:00Z.");
        return null;
    }
}
