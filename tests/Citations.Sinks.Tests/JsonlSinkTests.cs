using Citations.Sinks.Delivery;
using Citations.Sinks.Jsonl;

namespace Citations.Sinks.Tests;

public sealed class JsonlSinkTests : IDisposable
{
    private readonly JournalFixture _fixture = new();

    public void Dispose() => _fixture.Dispose();

    [Fact]
    public async Task File_gets_its_own_records_once_across_restarts()
    {
        var path = _fixture.Folder.PathTo("out/citations.jsonl");
        foreach (var number in new[] { 1, 2 })
        {
            await using (var delivery = new SinkDelivery(_fixture.Journal, "file", new JsonlSink(path)))
            {
                _fixture.Journal.Append(SampleRecords.Numbered(number), ["FILE"]);
                _fixture.Journal.Append(SampleRecords.Numbered(number + 100), ["other"]);
                await delivery.DrainAsync(default);
            }

            _fixture.Reopen();
        }

        Assert.Equal([SampleRecords.Json(SampleRecords.Numbered(1)), SampleRecords.Json(SampleRecords.Numbered(2))], File.ReadAllLines(path));
    }

    [Theory]
    [InlineData("{\"schema\":1}\n{\"schema\":1,\"id\":\"ha", "{\"schema\":1}\n")]
    [InlineData("{\"sch", "")]
    [InlineData("someone's note", "someone's note\n")]
    public async Task Half_a_record_from_a_crash_is_removed(string before, string kept)
    {
        var path = _fixture.Folder.Write("citations.jsonl", before);

        await new JsonlSink(path).WriteAsync([SampleRecords.Numbered(1)], default);

        Assert.Equal($"{kept}{SampleRecords.Json(SampleRecords.Numbered(1))}\n", File.ReadAllText(path));
    }
}
