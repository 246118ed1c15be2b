using Citations.Core.Answers;
using Citations.Core.Lookups;
using Citations.Core.Rewriting;
using Citations.Core.Sources;

namespace Citations.Core.Reporting;

/// <summary>Lists the sources that a model was given, each once, and without their text.</summary>
internal static class SourceRoll
{
    private const int MostSources = 1000;
    private const int LongestName = 4096;

    public static List<ExchangeSource> Of(
        ExchangeSources sources, IEnumerable<Citation> citations, CitationOptions options)
    {
        // A citation can have more of a source's name, or another spelling of its URL, and the two have to be counted together.
        var cited = citations.Select(citation => citation.Source)
            .Where(source => source.Url is not null)
            .DistinctBy(source => source.Key)
            .ToDictionary(source => source.Key!);
        List<Source> all =
        [
            .. sources.Listed.All.Select(listed => listed.Source),
            .. sources.Supplied().Select(supplied => supplied.Source),
        ];
        var inPieces = all.Where(source => source.Id is not null).Select(source => source.Key).ToHashSet();
        return [.. all
            .Where(source => source.Key is not null && (source.Id is not null || !inPieces.Contains(source.Key)))
            .DistinctBy(source => (source.Id, source.Key))
            .Select(source => cited.TryGetValue(source.Key!, out var same)
                ? source with { Url = same.Url, Title = source.Title ?? same.Title }
                : source)
            .Select(source => Describe(source, options))
            .Where(source => source.ReferenceId?.Length is not > LongestName && source.Url?.Length is not > LongestName)
            .Take(MostSources)];
    }

    private static ExchangeSource Describe(Source source, CitationOptions options)
    {
        var described = new ExchangeSource
        {
            ReferenceId = Surrogates.Mend(source.Id ?? source.FileId ?? (source.Number is { } number ? $"{number}" : null)),
            Title = source.Title is { } title ? Surrogates.Cut(title, LongestName) : null,
            Url = Surrogates.Mend(Links.UrlOf(source, locator: null, options.Links)),
            DocumentIndex = source.DocumentIndex,
        };
        return options.Record.Content == RecordContent.None ? described.WithoutContent(source) : described;
    }
}
