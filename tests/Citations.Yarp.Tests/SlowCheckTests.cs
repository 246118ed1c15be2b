using Citations.Yarp.Checks;
using static Citations.Testing.AnthropicWire;

namespace Citations.Yarp.Tests;

public class SlowCheckTests
{
    private static readonly string Request = Documents.Request(Documents.Pdf(Documents.PdfWithPages("The office opens at nine.")));
    private static readonly string Cited = Start + Block(0, "At nine.", Documents.PageCitation("opens at nine", 1, 2));

    [Fact]
    public async Task Pdf_is_checked_while_the_stream_runs()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        var (call, _) = await proxy.OpenAsync(Wire.Anthropic, Request);

        await call.SendAsync(Cited);

        await Eventually.True(() => !proxy.Journal.Records.IsEmpty);
        Assert.Equal(Verdict.Verified, Assert.Single(proxy.Journal.Records).Verdict);
    }

    [Fact]
    public async Task Support_in_large_sources_does_not_wait_for_another_callers_PDF()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        var blocked = new TaskCompletionSource();
        proxy.Service<CheckQueue>().TryAdd(blocked.Task.Wait);
        var request = Documents.Request(Documents.Text("The office opens at nine."), Documents.Text(new string(' ', 100_000) + "Tea is free."));
        var (call, _) = await proxy.OpenAsync(Wire.Anthropic, request);

        await call.SendAsync(Start + Block(0, "The tea is free for all.", CharCitation("The office", 0, 10)));

        await Eventually.True(() => !proxy.Journal.Records.IsEmpty);
        blocked.SetResult();
        Assert.Equal("1", Assert.Single(proxy.Journal.Records).BetterReferenceId);
    }

    [Fact]
    public async Task Text_does_not_wait_for_a_check_and_one_that_misses_the_end_is_unchecked()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        var (blocked, ranLater) = (new TaskCompletionSource(), new TaskCompletionSource());
        proxy.Service<CheckQueue>().TryAdd(blocked.Task.Wait);
        var (call, client) = await proxy.OpenAsync(Wire.Anthropic, Request);

        await call.SendAsync(Cited + Block(1, " More."));
        await client.ReadUntilAsync(" More.");
        Assert.Empty(proxy.Journal.Records);
        await call.SendAsync(End);
        await client.ReadUntilAsync("message_stop");
        Assert.Equal(Verdict.Unchecked, Assert.Single(proxy.Journal.Records).Verdict);

        blocked.SetResult();
        proxy.Service<CheckQueue>().TryAdd(ranLater.SetResult);
        await ranLater.Task;
        Assert.Single(proxy.Journal.Records);
    }
}
