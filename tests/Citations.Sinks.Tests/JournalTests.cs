using System.Text.Json.Nodes;
using Citations.Sinks.Journal;
using Citations.Sinks.Queries;

namespace Citations.Sinks.Tests;

public sealed class JournalTests : IDisposable
{
    private readonly JournalFixture _fixture = new();

    public void Dispose() => _fixture.Dispose();

    [Fact]
    public async Task Every_field_survives_a_restart()
    {
        var record = SampleRecords.Full with { ClaimText = "before\0after" };
        _fixture.Journal.Append(record, sinks: null);

        _fixture.Reopen();

        Assert.Equal(SampleRecords.Json(record), SampleRecords.Json(Assert.Single(await _fixture.QueryAsync())));
    }

    [Fact]
    public void Columns_have_the_names_of_the_fields() =>
        Assert.Equal(JsonNode.Parse(SampleRecords.Json(SampleRecords.Full with { Native = "{}" }))!.AsObject().Select(field => field.Key), CitationColumns.All.Select(column => column.Name));

    [Fact]
    public async Task Flush_means_that_another_connection_sees_every_record()
    {
        await Parallel.ForAsync(0, 200, async (number, _) =>
        {
            await _fixture.AddAsync(SampleRecords.Numbered(number));

            using var connection = _fixture.Connect();
            Assert.Equal(1, connection.Scalar("SELECT count(*) FROM citations WHERE id = $1", SampleRecords.Numbered(number).Id));
        });
    }

    [Fact]
    public async Task Record_with_a_known_id_is_ignored()
    {
        await _fixture.AddAsync(SampleRecords.Numbered(1), SampleRecords.Numbered(1) with { Title = "again" });

        Assert.Null(Assert.Single(await _fixture.QueryAsync()).Title);
    }

    [Fact]
    public void Second_journal_on_one_folder_is_refused() =>
        Assert.Contains("another process is using this data folder", Assert.Throws<JournalException>(() => new SqliteJournal(new() { Folder = _fixture.Folder.Path })).Message);

    [Fact]
    public void Journal_from_a_newer_release_is_refused_and_left_alone()
    {
        using var folder = new TemporaryFolder();
        using (var connection = JournalFile.OpenWriter(folder.PathTo("journal.db")))
        {
            connection.Execute("PRAGMA user_version = 99");
        }

        Assert.Contains("format 99", Assert.Throws<JournalException>(() => new SqliteJournal(new() { Folder = folder.Path })).Message);
    }

    [Fact]
    public async Task Repeated_passage_takes_its_room_once_in_the_queue_and_on_disk()
    {
        using var fixture = new JournalFixture(new() { QueueSize = 2 << 20 });
        string Passage() => string.Join(' ', Enumerable.Range(0, 60_000));
        for (var answer = 0; answer < 2; answer++)
        {
            await fixture.AddAsync(Enumerable.Range(50 * answer, 50).Select(number => SampleRecords.Numbered(number) with { CitedText = Passage() }));
        }

        var found = await fixture.QueryAsync(new() { Search = "59999" });
        fixture.Reopen();

        Assert.Equal(Enumerable.Repeat(Passage(), 100), found.Select(record => record.CitedText));
        Assert.InRange(new FileInfo(fixture.Journal.File.Path).Length, Passage().Length, 5 * Passage().Length);
    }

    [Fact]
    public async Task Passage_inside_native_takes_its_room_once_too_and_survives_a_rebuild()
    {
        using var fixture = new JournalFixture(new() { QueueSize = 2 << 20 });
        var spelled = string.Join(""" \"\u00e9\\ """, Enumerable.Range(0, 20_000));
        var records = Enumerable.Range(0, 100)
            .Select(number => SampleRecords.Numbered(number) with { Native = $$"""{"start": {{number}}, "text": "{{spelled}}", "x": "\\"}""" })
            .ToList();

        await fixture.AddAsync(records);
        fixture.Reopen();
        Assert.InRange(new FileInfo(fixture.Journal.File.Path).Length, spelled.Length, 5 * spelled.Length);
        fixture.Reopen(_ => JournalRebuild.Run(new(fixture.Folder.Path), TimeProvider.System));

        Assert.Equal(records, await fixture.QueryAsync(new() { OldestFirst = true }));
    }

    [Fact]
    public async Task Only_its_owner_can_read_it_even_if_others_once_could()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no such modes.");
            return;
        }

        File.SetUnixFileMode(_fixture.Journal.File.Path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.OtherRead);
        _fixture.Reopen();
        await _fixture.AddAsync(SampleRecords.Full);

        Assert.Equal([0b110_000_000, 0b110_000_000, 0b110_000_000], Directory.GetFiles(_fixture.Folder.Path, "journal.db*").Select(File.GetUnixFileMode).Cast<int>());
    }

    [Fact]
    public async Task Full_disk_blocks_no_one_and_loses_nothing_once_there_is_room()
    {
        await _fixture.Journal.RunAsync(connection => connection.Execute("PRAGMA max_page_count = 40"));

        await _fixture.AddAsync(Enumerable.Range(0, 2000).Select(SampleRecords.Numbered));

        Assert.Contains("full", _fixture.Journal.Failure);
        await _fixture.Journal.RunAsync(connection => connection.Execute("PRAGMA max_page_count = 1000000"));
        await Eventually.True(() => _fixture.Journal.Queued == 0);
        Assert.Equal(2000, (await _fixture.QueryAsync(CitationQuery.Where("route", "support") with { Limit = 5000 })).Count);
    }

    [Fact]
    public async Task Locked_database_blocks_no_one_bounds_memory_and_catches_up()
    {
        using var fixture = new JournalFixture(new() { QueueSize = 100_000 });
        using var other = fixture.Connect();
        other.Execute("PRAGMA busy_timeout = 30000; BEGIN EXCLUSIVE");

        await fixture.AddAsync(Enumerable.Range(0, 1000).Select(SampleRecords.Numbered));

        Assert.Contains("locked", fixture.Journal.Failure);
        Assert.True(fixture.Journal.FlushAsync().IsCompleted);
        Assert.InRange(fixture.Journal.Queued, 1, 200);
        var queued = fixture.Journal.Queued;
        other.Execute("ROLLBACK");
        await Eventually.True(() => fixture.Journal.Queued == 0);
        Assert.Equal((null, queued, 1000 - queued), (fixture.Journal.Failure, (await fixture.QueryAsync(new() { Limit = 1000 })).Count, fixture.Journal.Dropped));
    }
}
