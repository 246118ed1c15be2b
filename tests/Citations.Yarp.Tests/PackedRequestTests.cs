using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Citations.Core.Memory;
using Citations.Yarp.Exchanges;
using Citations.Yarp.Requests;
using Citations.Yarp.Routes;

namespace Citations.Yarp.Tests;

public class PackedRequestTests
{
    private static readonly string Filler = string.Concat(Enumerable.Range(0, 600).Select(number => $" Shelf {number} is dusted weekly."));

    private static readonly string Request = Wire.Chat.Request($"""
        Cite the sources like this: [1].

        <source id="1">{Filler}</source>
        <source id="2">Returns are free for 30 days.</source>
        """);

    [Fact]
    public async Task Request_that_waits_in_a_crowd_is_packed_and_can_still_be_sent_again_and_cited()
    {
        await using var proxy = await ProxyFixture.StartAsync("Retry.Statuses=503", "Retry.Attempts=2");
        Assert.True(new MemoryBudget.Share(proxy.Service<ExchangeServices>().Budget).TryCover(64 << 20));
        var sending = proxy.SendAsync(Wire.Chat, Request);
        var first = await proxy.Upstream.NextAsync();
        var kept = proxy.LastContext.Features.Get<ProxiedExchange>()!.UpstreamRequest!.Value;
        Assert.True(MemoryMarshal.TryGetMemoryManager(kept, out PackedBody? body));
        await Eventually.True(() => body.HeldLength < Request.Length / 2);

        GC.Collect();
        await first.RespondAsync("", 503);
        var second = await proxy.Upstream.NextAsync();
        GC.Collect();
        await second.RespondAsync(Wire.Chat.Stream("Returns are free for 30 days [2]."));
        await (await sending).ReadToEndAsync();

        Assert.Equal(Encoding.UTF8.GetBytes(Request), second.Body);
        var record = Assert.Single(proxy.Journal.Records);
        Assert.Equal(("Returns are free for 30 days.", SupportResult.Matches), (record.CitedText, record.Support));
    }

    [Fact]
    public void Plain_bytes_are_let_go_and_come_back_the_same()
    {
        var (body, plain) = Packed();

        GC.Collect();

        Assert.False(plain.IsAlive);
        Assert.Equal(Request[10..], Encoding.UTF8.GetString(body.Memory[10..].Span));
    }

    [Fact]
    public void Bytes_that_do_not_shrink_stay_plain()
    {
        var noise = new byte[20_000];
        new Random(1).NextBytes(noise);
        var body = new PackedBody([.. noise], noise.Length);

        body.Pack();

        Assert.Equal(noise.Length, body.HeldLength);
        Assert.Equal(noise, body.Memory.ToArray());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (PackedBody Body, WeakReference Plain) Packed()
    {
        var withRoomToSpare = Encoding.UTF8.GetBytes(Request + "unused");
        var body = new PackedBody(withRoomToSpare, Request.Length);
        body.Pack();
        return (body, new(withRoomToSpare));
    }
}
