using System.IO.Compression;
using System.Text;

namespace Citations.Yarp.Tests;

public class StreamingTests
{
    private static readonly string Request = Wire.Chat.Request(Wire.Declare("a", "Alpha", "https://a.test"));

    public static TheoryData<string> Modes => [.. Enum.GetNames<CitationMode>()];

    [Theory, MemberData(nameof(Modes))]
    public async Task Headers_and_each_event_arrive_before_the_next_is_sent(string mode)
    {
        await using var proxy = await ProxyFixture.StartAsync($"Mode={mode}");

        var (call, client) = await proxy.OpenAsync(Wire.Chat, Request, "X-Accel-Buffering: no");
        await call.SendAsync(ChatWire.Say("One.⟦cite¦a⟧"));
        await client.ReadUntilAsync("One.");
        await Eventually.True(() => proxy.Journal.Records.Count == 1);
        await call.SendAsync(ChatWire.Say(" Two.") + ChatWire.End);
        await call.EndAsync();
        await client.ReadToEndAsync();

        Assert.Equal("no", client.Response.Headers.GetValues("X-Accel-Buffering").Single());
        Assert.EndsWith(ChatWire.End, client.Text);
        Assert.Equal((client.ExchangeId, "r"), proxy.Journal.Records.Select(record => (record.ExchangeId, record.Route)).Single());
        Assert.Equal(ExchangeOutcome.Completed, await proxy.Journal.OutcomeAsync());
    }

    [Theory]
    [InlineData(1_000)]
    [InlineData(200_000)]
    [InlineData(900_000)]
    public async Task Sources_are_found_whichever_thread_reads_the_request(int length)
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=links");
        proxy.Upstream.Serve(call => call.RespondAsync(Wire.Chat.Stream("Hot.⟦cite¦tea⟧")));
        var request = Wire.Chat.Request(new string(' ', length) + Wire.Declare("tea", "Tea", "https://tea.test/"));

        var clients = await Task.WhenAll(Enumerable.Range(0, 8).Select(async _ => await (await proxy.SendAsync(Wire.Chat, request)).ReadToEndAsync()));

        Assert.All(clients, client => Assert.Equal(Wire.Chat.Stream("Hot.[[1]](https://tea.test/)"), client.Text));
    }

    [Fact]
    public async Task Observe_holds_back_nothing_of_an_incomplete_event()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        var (call, client) = await proxy.OpenAsync(Wire.Chat);

        await call.SendAsync("data: {\"cho");
        await client.ReadUntilAsync("cho");

        Assert.Equal("data: {\"cho", client.Text);
    }

    [Fact]
    public async Task One_byte_per_write_gives_the_same_text()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=strip");
        var (call, client) = await proxy.OpenAsync(Wire.Responses);

        foreach (var one in Encoding.UTF8.GetBytes(Wire.Responses.Stream("안녕😀⟦ci", "te¦x⟧")))
        {
            await call.SendAsync([one]);
        }

        await call.EndAsync();
        Assert.Equal("안녕😀", ClientView.Of("openai-responses", (await client.ReadToEndAsync()).Bytes).Text);
        Assert.Single(proxy.Journal.Records);
    }

    [Theory]
    [InlineData("observe", true)]
    [InlineData("observe", false)]
    [InlineData("links", true)]
    [InlineData("links", false)]
    public async Task Ending_waits_for_the_journal_and_text_does_not(string mode, bool isStreamed)
    {
        await using var proxy = await ProxyFixture.StartAsync($"Mode={mode}");
        var (asked, committed) = (new TaskCompletionSource(), new TaskCompletionSource());
        proxy.Journal.Flush = () => asked.TrySetResult() ? committed.Task : Task.CompletedTask;
        var sending = proxy.SendAsync(Wire.Chat, Request);

        await (await proxy.Upstream.NextAsync()).RespondAsync(isStreamed ? Wire.Chat.Stream("One.⟦cite¦a⟧") : Wire.Chat.Plain("One.⟦cite¦a⟧"));
        await asked.Task.WaitAsync(Eventually.Deadline);
        if (isStreamed)
        {
            await (await sending).ReadUntilAsync("\"stop\"");
            Assert.DoesNotContain("[DONE]", (await sending).Text);
        }

        var reading = Task.Run(async () => await (await sending).ReadToEndAsync());
        Assert.False(reading.IsCompleted);
        committed.SetResult();
        Assert.StartsWith("One.", ClientView.Of("openai-chat", (await reading).Bytes).Text);
    }

    [Fact]
    public async Task Journal_that_throws_does_not_fail_the_response()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=strip");
        proxy.Journal.Flush = () => throw new IOException();
        var sending = proxy.SendAsync(Wire.Chat, Request);

        await (await proxy.Upstream.NextAsync()).RespondAsync(Wire.Chat.Stream("One.⟦cite¦a⟧"));

        Assert.Equal(Wire.Chat.Stream("One."), (await (await sending).ReadToEndAsync()).Text);
    }

    [Theory]
    [InlineData("strip", "One.")]
    [InlineData("links", "One.[[1]](https://a.test)")]
    public async Task Content_length_stays_true_and_the_connection_can_be_reused(string mode, string expected)
    {
        await using var proxy = await ProxyFixture.StartAsync($"Mode={mode}");
        foreach (var (body, type) in new[] { (Wire.Chat.Plain("One.⟦cite¦a⟧"), "application/json"), (Wire.Chat.Stream("One.⟦cite¦a⟧"), "text/event-stream") })
        {
            var sending = proxy.SendAsync(Wire.Chat, Request);
            await (await proxy.Upstream.NextAsync()).RespondAsync(body, contentType: type);

            var client = await (await sending).ReadToEndAsync();

            Assert.Equal(expected, ClientView.Of("openai-chat", client.Bytes).Text);
            Assert.Equal(client.Bytes.Length, client.Response.Content.Headers.ContentLength ?? client.Bytes.Length);
        }
    }

    [Theory]
    [InlineData("gzip", "observe")]
    [InlineData("br", "observe")]
    [InlineData("gzip", "strip")]
    [InlineData("br", "strip")]
    [InlineData("deflate", "observe")]
    [InlineData("deflate", "strip")]
    public async Task Compressed_response_is_read_as_it_arrives(string coding, string mode)
    {
        await using var proxy = await ProxyFixture.StartAsync($"Mode={mode}");
        var (call, client) = await proxy.OpenAsync(Wire.Chat, Request, $"Content-Encoding: {coding}");
        using var compressed = new MemoryStream();
        using Stream compressor = (coding, mode) switch
        {
            ("br", _) => new BrotliStream(compressed, CompressionLevel.Fastest, leaveOpen: true),
            ("gzip", _) => new GZipStream(compressed, CompressionLevel.Fastest, leaveOpen: true),
            (_, "observe") => new ZLibStream(compressed, CompressionLevel.Fastest, leaveOpen: true),
            _ => new DeflateStream(compressed, CompressionLevel.Fastest, leaveOpen: true),
        };
        var sent = 0;
        async Task SendAsync(string text, Action finish)
        {
            compressor.Write(Encoding.UTF8.GetBytes(text));
            finish();
            foreach (var piece in compressed.ToArray()[sent..].Chunk(9))
            {
                await call.SendAsync(piece);
            }

            sent = (int)compressed.Length;
        }

        await SendAsync(ChatWire.Say("One.⟦cite¦a⟧"), compressor.Flush);
        await Eventually.True(() => proxy.Journal.Records.Count == 1);
        Assert.True(await client.ReadAsync());
        await SendAsync(ChatWire.Say("Two.⟦cite¦a⟧") + ChatWire.End, compressor.Dispose);
        await call.EndAsync();
        await client.ReadToEndAsync();

        Assert.Equal(mode == "observe" ? compressed.ToArray() : Encoding.UTF8.GetBytes(ChatWire.Say("One.") + ChatWire.Say("Two.") + ChatWire.End), client.Bytes);
        Assert.Equal(mode == "observe" ? [coding] : Array.Empty<string>(), client.Response.Content.Headers.ContentEncoding);
        Assert.Equal(2, proxy.Journal.Records.Count);
    }

    [Theory]
    [InlineData("zstd", "strip")]
    [InlineData("gzip", "observe")]
    public async Task Compression_that_cannot_be_read_passes_and_is_counted(string coding, string mode)
    {
        await using var proxy = await ProxyFixture.StartAsync($"Mode={mode}");
        var sending = proxy.SendAsync(Wire.Chat, Request, ("Accept-Encoding", "gzip, zstd;q=0.9, br"));
        var call = await proxy.Upstream.NextAsync();

        await call.RespondAsync("not really compressed", headers: $"Content-Encoding: {coding}");

        Assert.Equal("gzip, br", call.Headers["Accept-Encoding"]);
        Assert.Equal("not really compressed", (await (await sending).ReadToEndAsync()).Text);
        await Eventually.True(() => proxy.Sum("citations.unread", "reason=unknown_encoding") == 1);
    }

    [Theory]
    [InlineData("observe", true)]
    [InlineData("observe", false)]
    [InlineData("strip", true)]
    [InlineData("strip", false)]
    public async Task Body_that_ends_with_its_connection_is_whole_only_if_its_answer_is(string mode, bool isWhole)
    {
        await using var proxy = await ProxyFixture.StartAsync($"Mode={mode}");
        var (sending, answer) = (proxy.SendAsync(Wire.Chat), Wire.Chat.Stream("Hi."));
        var call = await proxy.Upstream.NextAsync();

        await call.HeadAsync(200, ["Content-Type: text/event-stream", "Connection: close"]);
        await call.RawAsync(System.Text.Encoding.UTF8.GetBytes(isWhole ? answer.TrimEnd() : ChatWire.Start + "data: {\"id"));
        call.Cut();

        Assert.Equal(isWhole, await Record.ExceptionAsync((await sending).ReadToEndAsync) is null);
    }

    [Fact]
    public async Task Headers_of_a_stream_that_passes_unread_do_not_wait_for_its_first_event()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=strip");
        var sending = StreamingClient.SendAsync(proxy.Http, StreamingClient.Post("/v1/threads/t/runs", "{}"));
        var call = await proxy.Upstream.NextAsync();

        await call.StartAsync();
        var client = await sending;
        await call.SendAsync("data: {}\n\n");
        await call.EndAsync();

        Assert.Equal("data: {}\n\n", (await client.ReadToEndAsync()).Text);
    }

    [Fact]
    public async Task Cut_that_only_the_compression_shows_is_not_hidden_by_decompressing()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=strip");
        using var compressed = new MemoryStream();
        using var gzip = new GZipStream(compressed, CompressionLevel.Fastest);
        gzip.Write(Encoding.UTF8.GetBytes(ChatWire.Say("One.")));
        gzip.Flush();
        var sending = proxy.SendAsync(Wire.Chat);
        var call = await proxy.Upstream.NextAsync();

        await call.HeadAsync(200, ["Content-Type: text/event-stream", "Content-Encoding: gzip", "Connection: close"]);
        await call.RawAsync(compressed.ToArray());
        call.Cut();

        await Assert.ThrowsAnyAsync<IOException>((await sending).ReadToEndAsync);
    }

    [Fact]
    public async Task Cut_upstream_releases_held_text_and_never_looks_finished()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=strip");
        var (call, client) = await proxy.OpenAsync(Wire.Chat, Request);
        await call.SendAsync(ChatWire.Say("One.[[1]](https://b.test) See [["));
        await client.ReadUntilAsync("See ");

        call.Cut();

        await Assert.ThrowsAnyAsync<IOException>(client.ReadToEndAsync);
        Assert.Equal("One. See [[", ClientView.Of("openai-chat", client.Bytes).Text);
        Assert.Equal("https://b.test", Assert.Single(proxy.Journal.Records).Url);
        Assert.Equal(ExchangeOutcome.UpstreamFailed, await proxy.Journal.OutcomeAsync());
    }
}
