using Citations.Core.Records;

namespace Citations.Sinks.Answers;

/// <summary>A source of one exchange, and how often its answer cited it.</summary>
internal sealed record UsedSource(string? ReferenceId, string? Title, string? Url, int? DocumentIndex)
{
    public int Cited { get; set; }
}

/// <summary>Joins the sources that an exchange lists with its records.</summary>
internal static class AnswerSources
{
    /// <summary>A record's source that is not listed is added, as all are in an exchange that was stored without a list.</summary>
    public static List<UsedSource> Of(IEnumerable<ExchangeSource>? listed, IEnumerable<CitationRecord> records)
    {
        List<UsedSource> sources = [];
        Dictionary<string, UsedSource> byKey = new(StringComparer.OrdinalIgnoreCase);
        UsedSource Add(UsedSource source)
        {
            sources.Add(source);
            KeysOf(source).ForEach(key => byKey.TryAdd(key, source));
            return source;
        }

        foreach (var source in listed ?? [])
        {
            Add(new(source.ReferenceId, source.Title, source.Url, source.DocumentIndex));
        }

        foreach (var record in records.Where(record => record.Verdict != Verdict.UnknownSource))
        {
            var named = new UsedSource(record.ReferenceId ?? record.FileId, record.Title, record.Url, record.DocumentIndex);
            var known = KeysOf(named).Select(byKey.GetValueOrDefault)
                .FirstOrDefault(source => source is not null && !Differ(source, named));
            (known ?? Add(named)).Cited += record.Role == CitationRole.Cited ? 1 : 0;
        }

        return sources;
    }

    /// <summary>The surest first.</summary>
    private static List<string> KeysOf(UsedSource source) =>
        [.. new[] { $"i{source.ReferenceId}", $"d{source.DocumentIndex}", $"u{source.Url}", $"t{source.Title}" }
            .Where(key => key.Length > 1)];

    /// <summary>Two pages can have one title.</summary>
    private static bool Differ(UsedSource source, UsedSource named) =>
        (source.ReferenceId is null || source.ReferenceId != named.ReferenceId)
        && source.Url is not null && named.Url is not null && source.Url != named.Url;
}
