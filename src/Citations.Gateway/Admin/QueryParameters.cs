using System.Globalization;
using System.Text.RegularExpressions;
using Citations.Core.Records;
using Citations.Core.Settings;
using Citations.Sinks.Answers;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>Reads a query string into a query. A misspelt filter is an error, because ignoring it would return the wrong records.</summary>
internal sealed partial class QueryParameters(IQueryCollection parameters)
{
    public const int LargestPage = 1000;

    private const string LabelPrefix = Quality.LabelPrefix;

    private static readonly string[] TimeFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    private readonly List<string> _known = [];
    private readonly List<string> _problems = [];

    // Go and Java write nanoseconds.
    [GeneratedRegex(@"(?<=\.[0-9]{7})[0-9]+")]
    private static partial Regex ExtraDigits { get; }

    public static string CursorOf(ExchangeSummary last) => $"{last.EndedAt.ToUnixTimeMilliseconds()}-{last.Id}";

    public CitationQuery ReadPage() =>
        ReadFilters() with { Cursor = Position("cursor", Text("cursor")), OldestFirst = OneOf("order", ["newest", "oldest"]) == "oldest", Limit = Limit() };

    /// <summary>A filter that is forgotten or empty must not widen what is erased.</summary>
    public CitationQuery ReadErasure()
    {
        var query = ReadRecordFilters();
        _problems.AddRange(parameters.Where(pair => string.IsNullOrWhiteSpace(pair.Value)).Select(pair => $"{pair.Key}: has no value."));
        if (!query.HasFilter)
        {
            _problems.Add("Give at least one filter, such as exchange_id or until.");
        }

        return query;
    }

    public CitationQuery ReadFilters()
    {
        var answers = new ExchangeQuery
        {
            Search = Search("answer.q"),
            Source = Text("answer.source"),
            HasProblem = Flag("answer.problem"),
        };
        var isAnswered = Flag("answered") == true || answers.IsByDetails || answers.HasProblem is not null;
        return ReadRecordFilters() with { Answers = isAnswered ? answers : null };
    }

    /// <summary>The filters that every page of answers has. <c>cited</c> is not one of them, because for a source it means something else.</summary>
    public ExchangeQuery ReadExchangeFilters() => new()
    {
        Equal = Values(["route", "model"]),
        Labels = Labels(),
        Since = Time("since"),
        Until = Time("until"),
        Search = Search(),
        Source = Text("source"),
        HasProblem = Flag("problem"),
        HasSources = Flag("has_sources"),
    };

    public string ReadGrouping()
    {
        var by = Text("by") ?? "model";
        return by.StartsWith(LabelPrefix, StringComparison.Ordinal) && by.Length > LabelPrefix.Length
            ? by
            : OneOf("by", [.. Quality.Groupings, $"{LabelPrefix}KEY"]) ?? by;
    }

    /// <summary>Reads what <see cref="CursorOf"/> wrote.</summary>
    public AnswerCursor? ReadAnswerCursor()
    {
        var parts = Text("cursor")?.Split('-', 2);
        var milliseconds = Position("cursor", parts is [_, _] ? parts[0] : parts is null ? null : "");
        var latest = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();
        var time = DateTimeOffset.FromUnixTimeMilliseconds(Math.Min(milliseconds ?? 0, latest));
        return milliseconds is null ? null : new(time, parts![1]);
    }

    /// <summary>For a ranking, whose cursor is how many rows came before.</summary>
    public int ReadOffset() => (int)Math.Min(Position("cursor", Text("cursor")) ?? 0, int.MaxValue - LargestPage);

    public bool? Flag(string name) => OneOf(name, ["true", "false"]) is { } word ? word == "true" : null;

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

    public int Limit()
    {
        var (text, limit) = (Text("limit"), new CitationQuery().Limit);
        if (text is not null && !(int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out limit) && limit is >= 1 and <= LargestPage))
        {
            _problems.Add($"limit: \"{text}\" is not a whole number from 1 to {LargestPage}.");
        }

        return limit;
    }

    /// <summary>A 400 that lists every problem, or null if there is none. Call it after the last read.</summary>
    public IResult? Refusal()
    {
        _problems.AddRange(parameters.Keys.Except(_known, StringComparer.OrdinalIgnoreCase).Select(name => $"{name}: is not a parameter. {Suggestion.For(name, _known)}"));
        return _problems.Count == 0 ? null : Results.Problem(string.Join(' ', _problems.Distinct()), statusCode: StatusCodes.Status400BadRequest);
    }

    private CitationQuery ReadRecordFilters()
    {
        var equal = Values(CitationQuery.FilterColumns);
        Normalize(equal, "role", WireName.All<CitationRole>());
        Normalize(equal, "verdict", WireName.All<Verdict>());
        Normalize(equal, "support", WireName.All<SupportResult>());
        return new()
        {
            Equal = equal,
            Labels = Labels(),
            Since = Time("since"),
            Until = Time("until"),
            Search = Search(),
            Source = Text("source"),
            IsProblem = Flag("problem"),
            IsWrong = Flag("wrong"),
        };
    }

    private Dictionary<string, string> Values(IEnumerable<string> names) =>
        names.Select(name => (Name: name, Value: Text(name)))
            .Where(pair => pair.Value is not null)
            .ToDictionary(pair => pair.Name, pair => pair.Value!);

    private string? Search(string name = "q") => Text(name) is { } search && !string.IsNullOrWhiteSpace(search) ? search : null;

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
