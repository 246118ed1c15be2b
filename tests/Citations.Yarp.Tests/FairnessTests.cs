using System.Net;
using System.Net.Sockets;
using System.Text;
using Citations.Yarp.Routes;
using Citations.Yarp.Streams;
using Microsoft.Extensions.Time.Testing;

namespace Citations.Yarp.Tests;

/// <summary>One caller must not take the breaker, the memory or a thread from the others.</summary>
public class FairnessTests
{
    private static readonly string Answer = Wire.Chat.Stream("One.⟦cite¦a⟧");

    [Theory]
    [InlineData("Café", 10, HttpStatusCode.BadRequest)]
    [InlineData("plain", 300_000, HttpStatusCode.BadGateway)]
    public async Task Failure_that_a_caller_causes_does_not_open_the_breaker(string title, int length, HttpStatusCode status)
    {
        await using var proxy = await ProxyFixture.StartAsync("Breaker.Requests=2", "Breaker.Pause=1h");
        proxy.Upstream.Serve(call => call.Body.Length > 1000 ? Task.Run(call.Cut) : call.RespondAsync(Answer));
        for (var round = 0; round < 4; round++)
        {
            Assert.Equal(status, (await proxy.SendAsync(Wire.Chat, Wire.Chat.Request(new('x', length)), ("X-Title", title))).Response.StatusCode);
        }

        Assert.Equal(Answer, (await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync()).Text);
    }

    [Theory]
    [InlineData(10, HttpStatusCode.GatewayTimeout)]
    [InlineData(300_000, HttpStatusCode.InternalServerError)]
    public async Task Slow_prompt_or_one_that_the_server_fails_on_does_not_open_the_breaker(int length, HttpStatusCode status)
    {
        await using var proxy = await ProxyFixture.StartAsync(
            ProxyFixture.TimeoutOf(status == HttpStatusCode.GatewayTimeout ? 0.3 : 60),
            "Breaker.Requests=2", "Breaker.Pause=1h", "Retry.Statuses=500", "Retry.Attempts=1");
        proxy.Upstream.Serve(call => call.Body.Length > 1000 ? call.RespondAsync("", 500) : Task.CompletedTask);

        for (var round = 0; round < 4; round++)
        {
            Assert.Equal(status, (await proxy.SendAsync(Wire.Chat, Wire.Chat.Request(new('x', length)))).Response.StatusCode);
        }
    }

    [Fact]
    public async Task Upload_is_charged_for_what_has_come_and_not_for_what_it_declares()
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        var budget = proxy.Service<ExchangeServices>().Budget;
        using var idle = new TcpClient(proxy.Http.BaseAddress!.Host, proxy.Http.BaseAddress.Port);

        await idle.GetStream().WriteAsync(Encoding.ASCII.GetBytes("POST /v1/messages HTTP/1.1\r\nHost: a.test\r\nContent-Length: 20000000\r\n\r\n{\"model\":"));

        await Eventually.True(() => budget.Used > 0);
        Assert.InRange(budget.Used, 1, 64 << 10);
    }

    [Theory]
    [InlineData(0, false, new[] { false, false })]
    [InlineData(3, false, new[] { false, true })]
    [InlineData(0, true, new[] { true, true })]
    public async Task Work_leaves_a_sockets_thread_once_it_has_had_its_share(int millisecondsAStep, bool mayTakeLong, bool[] isOnPool)
    {
        var time = new FakeTimeProvider();

        Assert.Equal(isOnPool, await StepsAsync(new(time), time, 2, millisecondsAStep, mayTakeLong));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(60, true)]
    public async Task Stream_that_had_a_slow_step_does_not_start_the_next_on_a_sockets_thread(int milliseconds, bool isOnPool)
    {
        var time = new FakeTimeProvider();
        var turn = new Turn(time);
        await StepsAsync(turn, time, 1, milliseconds, mayTakeLong: false);

        Assert.Equal([isOnPool], await StepsAsync(turn, time, 1, 0, mayTakeLong: false));
    }

    [Fact]
    public async Task Long_step_leaves_a_sockets_thread_however_quick_the_pool_is()
    {
        var isOnPool = await Task.Factory.StartNew(StepAfterThePoolAsync, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();

        Assert.True(isOnPool);

        static async Task<bool> StepAfterThePoolAsync()
        {
            var pause = new Turn(new FakeTimeProvider()).GoOnAsync(mayTakeLong: true);
            for (var item = 0; item < 100; item++)
            {
                Task.Run(() => { }).Wait();
            }

            await pause;
            return Thread.CurrentThread.IsThreadPoolThread;
        }
    }

    private static Task<List<bool>> StepsAsync(Turn turn, FakeTimeProvider time, int steps, int milliseconds, bool mayTakeLong) => OwnThread.RunAsync(async () =>
    {
        List<bool> isOnPool = [];
        for (turn.Begin(); isOnPool.Count < steps; turn.EndStep())
        {
            await turn.GoOnAsync(mayTakeLong);
            isOnPool.Add(Thread.CurrentThread.IsThreadPoolThread);
            time.Advance(TimeSpan.FromMilliseconds(milliseconds));
        }

        return isOnPool;
    });
}
