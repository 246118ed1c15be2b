using Citations.Core.Records;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>Counts over time and by source, made one record at a time.</summary>
internal sealed class RecordStats
{
    private const int MostBuckets = 48;
    private const int MostSources = 10;

    private static readonly int[] BucketSeconds = [10, 60, 300, 900, 3600, 6 * 3600, 86400, 7 * 86400, 30 * 86400, 365 * 86400];

    private readonly RecordCounts _all = new();
    private readonly List<(long Second, Verdict? Verdict)> _times = [];
    private readonly Dictionary<string, (Tally Newest, RecordCounts Counts)> _sources = [];

    public void Add(Tally tally)
    {
        _all.Add(tally.Role, tally.Verdict);
        if (tally.Role != CitationRole.Cited)
        {
            return;
        }

        _times.Add((tally.CreatedAt.ToUnixTimeSeconds(), tally.Verdict));
        if ((tally.Url ?? tally.Title ?? tally.ReferenceId) is { } key)
        {
            var (_, counts) = _sources.TryGetValue(key, out var known) ? known : _sources[key] = (tally, new());
            counts.Add(tally.Role, tally.Verdict);
        }
    }

    public object Describe(int mostRecords)
    {
        var (first, last) = _times.Count == 0 ? (0, 0) : (_times.Min(time => time.Second), _times.Max(time => time.Second));
        var seconds = BucketSeconds.FirstOrDefault(width => last / width - first / width < MostBuckets, BucketSeconds[^1]);
        var buckets = _times.GroupBy(time => time.Second / seconds * seconds, time => time.Verdict).OrderBy(bucket => bucket.Key);
        var sources = _sources.Values.OrderByDescending(source => source.Counts.Cited).Take(MostSources);
        return new
        {
            Counts = _all,
            IsPartial = _all.Records == mostRecords,
            BucketSeconds = seconds,
            Buckets = buckets.Select(bucket => new
            {
                Start = UtcTimeConverter.Format(DateTimeOffset.FromUnixTimeSeconds(bucket.Key)),
                Verdicts = bucket.OfType<Verdict>().CountBy(WireName.Of).ToDictionary(),
            }),
            Sources = sources.Select(source => new
            {
                source.Newest.Url,
                source.Newest.Title,
                source.Newest.ReferenceId,
                source.Counts.Cited,
                source.Counts.Verdicts,
            }),
        };
    }
}
