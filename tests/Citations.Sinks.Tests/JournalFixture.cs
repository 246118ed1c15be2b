using System.Buffers;
using System.Text;
using Citations.Sinks.Hosting;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Abstractions;

namespace Citations.Sinks.Tests;

/// <summary>A journal in a folder of its own.</summary>
internal sealed class JournalFixture : IDisposable
{
    private readonly JournalOptions _options;

    public JournalFixture(JournalOptions? options = null) => Journal = new(_options = (options ?? new()) with { Folder = Folder.Path });

    public TemporaryFolder Folder { get; } = new();

    public SqliteJournal Journal { get; private set; }

    public CitationStore Store => new JournalStore(Journal);

    public Task AddAsync(params IEnumerable<CitationRecord> records)
    {
        records.ToList().ForEach(record => Journal.Append(record, sinks: null));
        return Journal.FlushAsync();
    }

    public async Task<List<CitationRecord>> QueryAsync(CitationQuery? query = null) => [.. (await Store.QueryAsync(query ?? new(), default)).Select(stored => stored.Record)];

    /// <summary>Sinks as the configuration would start them. Each setting is <c>key=value</c>.</summary>
    public async Task<SinkSet> StartSinkAsync(params string[] settings)
    {
        var reader = new SettingsReader(settings.Select(setting => setting.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[1])));
        var definition = SinkDefinition.Read("sink", reader);
        Assert.Empty(reader.Finish());
        var sinks = new SinkSet(Journal, NullLoggerFactory.Instance);
        await sinks.ApplyAsync([definition!]);
        return sinks;
    }

    /// <summary>The names of the files in which any of the texts can be read.</summary>
    public List<string> FilesWith(params string[] texts) =>
    [
        .. from file in Directory.GetFiles(Folder.Path, "*.db*")
           let content = Encoding.Latin1.GetString(File.ReadAllBytes(file))
           where content.AsSpan().ContainsAny(SearchValues.Create(texts, StringComparison.Ordinal))
           select Path.GetFileName(file),
    ];

    public void Reopen(Action<string>? whileClosed = null)
    {
        Journal.Dispose();
        whileClosed?.Invoke(Journal.File.Path);
        Journal = new(_options);
    }

    /// <summary>A connection such as an operator's own tool would open.</summary>
    public SqliteConnection Connect()
    {
        var connection = new SqliteConnection($"Data Source={Journal.File.Path};Pooling=false");
        connection.Open();
        return connection;
    }

    public void Dispose()
    {
        Journal.Dispose();
        Folder.Dispose();
    }
}
