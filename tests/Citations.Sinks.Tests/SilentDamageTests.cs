using System.Text;
using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;
using Microsoft.Extensions.Time.Testing;

namespace Citations.Sinks.Tests;

/// <summary>Damage that SQLite passes over, or takes for something else, is found and rebuilt too.</summary>
public sealed class SilentDamageTests : IDisposable
{
    private static readonly List<CitationRecord> Records = [.. Enumerable.Range(0, 200).Select(SampleRecords.Numbered)];

    private readonly JournalFixture _fixture = new();

    public void Dispose() => _fixture.Dispose();

    [Theory]
    [InlineData(16, 0x20)]
    [InlineData(16, 0x04)]
    [InlineData(18, 0xFF)]
    [InlineData(47, 0x44)]
    [InlineData(60, 0x55)]
    [InlineData(63, 0)]
    public async Task Wrong_byte_in_the_header_costs_no_record(int offset, byte value)
    {
        await _fixture.AddAsync(Records);

        Assert.Equal(Records, await DeliveredAfterAsync(bytes => bytes[offset] = value));
    }

    [Theory]
    [InlineData("claim_text TEXT", "clbim_text TEXT")]
    [InlineData("refused_at TEXT", "refusdd_at TEXT")]
    [InlineData("tokenize = 'ascii'", "tokenize = 'ascij'")]
    public async Task Changed_name_in_the_schema_costs_no_record(string name, string changed)
    {
        await _fixture.AddAsync(Records);

        Assert.Equal(Records, await DeliveredAfterAsync(bytes => Replace(bytes, name, changed)));
    }

    [Fact]
    public async Task Date_that_only_SQLite_accepts_costs_only_its_record()
    {
        await _fixture.AddAsync(Records.Prepend(SampleRecords.Numbered(999) with { CreatedAt = new(2040, 11, 30, 0, 0, 0, default) }));

        Assert.Equal(Records, await DeliveredAfterAsync(bytes => Replace(bytes, "2040-11-30", "2040-11-31")));
    }

    [Fact]
    public async Task Cursor_past_the_newest_record_does_not_stop_its_sink()
    {
        await _fixture.AddAsync(Records);
        await _fixture.Journal.RunAsync(connection => connection.Execute("INSERT INTO cursors VALUES ('citations', 'sink', 16584)"));

        Assert.Equal(Records, await DeliveredAfterAsync(_ => { }));
    }

    [Fact]
    public async Task Log_whose_database_is_missing_is_saved()
    {
        using var crashed = await CopyAsIfKilledAsync();
        File.Delete(crashed.PathTo("journal.db"));

        using var journal = new SqliteJournal(new() { Folder = crashed.Path });

        await Eventually.True(() => journal.Failure is null);
        Assert.Equal(Records.Count, (await new JournalStore(journal).QueryAsync(new() { Limit = 1000 }, default)).Count);
    }

    [Fact]
    public async Task File_that_is_deleted_while_in_use_shows_as_trouble()
    {
        var time = new FakeTimeProvider();
        using var fixture = new JournalFixture(new() { Time = time });

        File.Delete(fixture.Journal.File.Path);

        await Eventually.True(() =>
        {
            time.Advance(TimeSpan.FromSeconds(5));
            return fixture.Journal.Trouble?.Contains("deleted") == true;
        });
    }

    [Fact]
    public async Task Format_that_only_looks_newer_is_put_right_on_request()
    {
        await _fixture.AddAsync(Records);
        await _fixture.Journal.RunAsync(connection => connection.Execute("PRAGMA user_version = 259"));

        Assert.Contains("journal recover", Assert.Throws<JournalException>(() => _fixture.Reopen()).Message);
        Assert.Equal(Records.Count, new JournalMaintenance(_fixture.Folder.Path).Recover()!.Records);
    }

    [Theory]
    [InlineData("journal.db-wal", 0, 32)]
    [InlineData("journal.db-wal", 900_000, 4096)]
    [InlineData("journal.db", 0, null)]
    [InlineData("journal.db", 1, null)]
    public async Task Commits_in_the_log_outlive_damage_before_them(string name, int offset, int? zeroed)
    {
        using var crashed = await CopyAsIfKilledAsync();
        var bytes = File.ReadAllBytes(crashed.PathTo(name));
        bytes.AsSpan(offset, zeroed ?? 0).Clear();
        crashed.Write(name, zeroed is null ? bytes[..offset] : bytes);

        var maintenance = new JournalMaintenance(crashed.Path);
        Assert.NotEmpty(maintenance.Check().Problems);
        Assert.Throws<JournalException>(() => maintenance.Backup(crashed.PathTo("backup.db")));
        using var journal = new SqliteJournal(new() { Folder = crashed.Path });

        await Eventually.True(() => journal.Failure is null);
        Assert.InRange((await new JournalStore(journal).QueryAsync(new() { Limit = 1000 }, default)).Count, Records.Count - 20, Records.Count);
        Assert.Single(journal.File.DamagedCopies());
    }

    [Fact]
    public async Task Log_that_ends_in_half_a_commit_is_no_damage()
    {
        using var crashed = await CopyAsIfKilledAsync();
        crashed.Write("journal.db-wal", File.ReadAllBytes(crashed.PathTo("journal.db-wal"))[..^5000]);

        Assert.Empty(new JournalMaintenance(crashed.Path).Check().Problems);
    }

    [Fact]
    public async Task Damage_that_cannot_be_rebuilt_stays_in_sight_while_records_are_stored()
    {
        Directory.CreateDirectory($"{_fixture.Journal.File.Path}.new");

        _fixture.Journal.NoteError(new InvalidDataException());
        await _fixture.Journal.CatchUpAsync(inSearch: false, default);
        await _fixture.AddAsync(Records);

        Assert.Equal(Records.Count, _fixture.Journal.Newest);
        Assert.Contains("cannot be rebuilt", _fixture.Journal.Trouble);
    }

    private static void Replace(byte[] bytes, string text, string changed)
    {
        while (bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(text)) is >= 0 and var at)
        {
            Encoding.ASCII.GetBytes(changed).CopyTo(bytes, at);
        }
    }

    private async Task<TemporaryFolder> CopyAsIfKilledAsync()
    {
        foreach (var commit in Records.Chunk(2))
        {
            await _fixture.AddAsync(commit);
        }

        var copy = new TemporaryFolder();
        await _fixture.Journal.RunAsync(_ =>
        {
            File.Copy(_fixture.Journal.File.Path, copy.PathTo("journal.db"));
            File.Copy($"{_fixture.Journal.File.Path}-wal", copy.PathTo("journal.db-wal"));
        });
        return copy;
    }

    private async Task<IEnumerable<CitationRecord>> DeliveredAfterAsync(Action<byte[]> damage)
    {
        _fixture.Reopen(path =>
        {
            var bytes = File.ReadAllBytes(path);
            damage(bytes);
            File.WriteAllBytes(path, bytes);
            Assert.NotEmpty(new JournalMaintenance(_fixture.Folder.Path).Check().Problems);
        });
        var sink = new ScriptedSink();
        await using var delivery = new SinkDelivery(_fixture.Journal, "sink", sink);

        await Eventually.True(() => sink.Stored.Contains(Records[^1]));
        Assert.Single(_fixture.Journal.File.DamagedCopies());
        return sink.Stored;
    }
}
