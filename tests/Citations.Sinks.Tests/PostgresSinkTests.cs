using Citations.Sinks.Hosting;
using Citations.Sinks.Queries;
using Citations.Sinks.SinkTypes.Postgres;
using Npgsql;

namespace Citations.Sinks.Tests;

public sealed class PostgresSinkTests(PostgresServer server) : SinkContract
{
    private readonly Lazy<Task<string>> _database = new(server.CreateDatabaseAsync);

    private protected override bool IsIdempotent => true;

    [Fact]
    public async Task Replicas_that_start_together_migrate_once()
    {
        var connectionString = await _database.Value;

        await Task.WhenAll(Enumerable.Range(0, 8).Select(number => Task.Run(async () =>
        {
            using var replica = new PostgresSink(new(connectionString));
            await replica.WriteAsync([SampleRecords.Numbered(100), SampleRecords.Numbered(number)], default);
        })));

        Assert.Equal(9, (await ReceivedAsync()).Count);
        Assert.Equal([1, 2, 3, 4, 5], await ReadAsync("SELECT version FROM citations_schema ORDER BY version", row => row.GetInt32(0)));
    }

    [Fact]
    public async Task Values_that_PostgreSQL_dislikes_are_stored_all_the_same()
    {
        var random = new Random(1);
        var record = SampleRecords.Numbered(1) with { ClaimText = "a\0b", Url = $"https://a.test/{random.GetHexString(20_000)}", CitedText = string.Join(' ', Enumerable.Range(0, 300_000)) };
        await Fixture.AddAsync(record);

        await DeliverAsync(await SettingsAsync());

        Assert.Equal(record with { ClaimText = "a\ufffdb" }, Assert.Single(await ReceivedAsync()));
    }

    [Fact]
    public async Task Planner_keeps_no_copy_of_a_passage_or_a_claim()
    {
        using var sink = new PostgresSink(new(await _database.Value));
        var record = SampleRecords.Full with { CitedText = "Quillwort grows.", ClaimText = "Quillwort grows.", Title = "Quillwort grows." };
        await sink.WriteAsync([.. Enumerable.Range(0, 9).Select(number => record with { Id = $"r{number}" })], default);

        var kept = await ReadAsync("ANALYZE citations; SELECT most_common_vals::text FROM pg_stats WHERE tablename = 'citations'", row => $"{row[0]}");

        Assert.NotEmpty(kept);
        Assert.DoesNotContain(kept, values => values.Contains("Quillwort"));
    }

    [Fact]
    public async Task Url_form_connects_and_exchanges_are_delivered_too()
    {
        var parts = new NpgsqlConnectionStringBuilder(await _database.Value);
        var exchange = new ExchangeSummary { Id = "x", StartedAt = SampleRecords.Noon, EndedAt = SampleRecords.Noon.AddSeconds(1), Outcome = ExchangeOutcome.ClientLeft, Status = 200 };
        exchange = exchange with { Notes = ["One \"note\".", "Another."] };
        await using var sinks = await Fixture.StartSinkAsync("type=postgres", "query=true", $"connectionString=postgres://postgres:p%40ss@127.0.0.1:{parts.Port}/{parts.Database}?sslmode=disable&target_session_attrs=read-write&options=-c%20search_path%3Dpublic");

        Fixture.Journal.Append(exchange);
        await sinks.DrainAsync(default).WaitAsync(Eventually.Deadline);

        Assert.Equivalent(exchange, await Assert.IsType<PostgresStore>(sinks.Store).FindExchangeAsync("x", default), strict: true);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Replica_that_vanishes_with_the_turn_blocks_no_one_for_long(bool hasTables)
    {
        await Fixture.AddAsync(SampleRecords.Numbered(0));
        await using var early = hasTables ? await Fixture.StartSinkAsync(await SettingsAsync()) : null;
        await (early?.DrainAsync(default) ?? Task.CompletedTask);
        await using var source = NpgsqlDataSource.Create(await _database.Value);
        await using var vanished = await source.OpenConnectionAsync();
        await new NpgsqlCommand($"BEGIN; {PostgresTurn.Take}", vanished).ExecuteNonQueryAsync();

        await Fixture.AddAsync(SampleRecords.Numbered(1));
        await (early?.DrainAsync(default).WaitAsync(Eventually.Deadline) ?? DeliverAsync(await SettingsAsync()));

        Assert.Equal(2, (await ReceivedAsync()).Count);
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => new NpgsqlCommand("COMMIT", vanished).ExecuteNonQueryAsync());
    }

    [Fact]
    public async Task Write_that_is_under_way_is_never_cancelled_through_the_driver()
    {
        using var sink = new PostgresSink(new(await _database.Value));
        await sink.WriteAsync([SampleRecords.Numbered(0)], default);
        await using var holder = await sink.Database.OpenAsync(default);
        await new NpgsqlCommand($"BEGIN; {PostgresTurn.Take}", holder).ExecuteNonQueryAsync();
        using var givingUp = new CancellationTokenSource();
        var write = sink.WriteAsync([SampleRecords.Numbered(1)], givingUp.Token);
        const string Waiting = "SELECT pid FROM pg_stat_activity WHERE wait_event = 'advisory' AND datname = current_database()";
        await Eventually.True(async () => await ReadAsync(Waiting, row => row.GetInt32(0)) is [_]);

        await givingUp.CancelAsync();
        await new NpgsqlCommand("COMMIT", holder).ExecuteNonQueryAsync();

        await write;
        Assert.Equal(2, (await ReceivedAsync()).Count);
    }

    [Fact]
    public async Task Retention_takes_only_old_records()
    {
        await Fixture.AddAsync(SampleRecords.Numbered(0) with { CreatedAt = DateTimeOffset.UtcNow.AddDays(-2) }, SampleRecords.Numbered(1));

        await using var sinks = await Fixture.StartSinkAsync([.. await SettingsAsync(), "retention=1d"]);
        await sinks.DrainAsync(default);

        await Eventually.True(async () => await ReceivedAsync() is [{ Id: "r-000001" }]);
    }

    [Fact]
    public async Task Erasure_reaches_a_database_that_answers_no_queries()
    {
        await Fixture.AddAsync(Enumerable.Range(0, 2500).Select(SampleRecords.Numbered));
        await using var sinks = await Fixture.StartSinkAsync(await SettingsAsync());
        await sinks.DrainAsync(default);

        Assert.Equal((2499, true), await sinks.EraseAsync(new() { Since = SampleRecords.Noon.AddSeconds(1) }, default));

        Assert.Equal([SampleRecords.Numbered(0)], await ReceivedAsync());
        Assert.Equal([SampleRecords.Numbered(0)], await Fixture.QueryAsync());
    }

    private protected override async Task<string[]> SettingsAsync() => ["type=postgres", $"connectionString={await _database.Value}"];

    private protected override string[] UnreachableSettings(int closedPort) => ["type=postgres", $"connectionString=Host=127.0.0.1;Port={closedPort}"];

    private protected override Task<List<CitationRecord>> ReceivedAsync() => ReadAsync($"SELECT {CitationColumns.Names} FROM citations ORDER BY position", CitationColumns.Read);

    private async Task<List<T>> ReadAsync<T>(string sql, Func<NpgsqlDataReader, T> read)
    {
        await using var source = NpgsqlDataSource.Create(await _database.Value);
        await using var reader = await source.CreateCommand(sql).ExecuteReaderAsync();
        List<T> rows = [];
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }
}

public sealed class PostgresStoreTests(PostgresServer server) : StoreContract, IAsyncDisposable
{
    private readonly JournalFixture _fixture = new();
    private SinkSet? _sinks;

    public async ValueTask DisposeAsync()
    {
        await (_sinks?.DisposeAsync() ?? default);
        _fixture.Dispose();
    }

    private protected override async Task<CitationStore> StoreWithAsync(IReadOnlyList<CitationRecord> records, params ExchangeSummary[] exchanges)
    {
        Array.ForEach(exchanges, _fixture.Journal.Append);
        _sinks = await _fixture.StartSinkAsync("type=postgres", "query=true", $"connectionString={await server.CreateDatabaseAsync()}");
        await _fixture.AddAsync(records);
        await _sinks.DrainAsync(default).WaitAsync(Eventually.Deadline);
        return _sinks.Store;
    }
}
