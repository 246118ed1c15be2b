using System.Text;
using System.Text.Json.Nodes;
using Citations.Yarp.Judging;
using Citations.Yarp.Settings;

namespace Citations.Yarp.Tests;

public sealed class JudgeTests : IDisposable
{
    private const string Claim = "The warranty lasts two years";
    private const string Questions = "citations.judge.questions";

    private readonly ScriptedUpstream _judge = new();

    public void Dispose() => _judge.Dispose();

    [Theory]
    [InlineData("minicheck", "Yes", $"user: Document: {MockJudge.Warranty}\nClaim: {Claim}")]
    [InlineData("guardian", "No", $"system: groundedness|context: {MockJudge.Warranty}|assistant: {Claim}")]
    [InlineData("general", "Yes", $$"""|user: {"passage":"{{MockJudge.Warranty}}","claim":"{{Claim}}"}""")]
    public async Task Each_style_is_asked_in_its_own_way_after_the_response_has_ended(string style, string reply, string messages)
    {
        await using var proxy = await StartAsync($"Style={style}", "ApiKey=secret");

        await AskAsync(proxy, $"{Claim} [2].");
        var call = await _judge.NextAsync();
        await call.SayAsync(reply);

        var body = JsonNode.Parse(call.Body)!;
        Assert.Equal(("/v1/chat/completions", "Bearer secret"), (call.Target, call.Headers["Authorization"]));
        Assert.Equal(("small", 0), ((string?)body["model"], (int?)body["temperature"]));
        Assert.EndsWith(messages, string.Join('|', body["messages"]!.AsArray().Select(message => $"{message!["role"]}: {message["content"]}")));
        var record = Assert.Single(await RecordsAsync(proxy, 1));
        Assert.Equal((SupportResult.Supported, 1, "small", MockJudge.Warranty), (record.Support, record.SupportScore, record.SupportBy, record.EvidenceText));
        await Eventually.True(() => proxy.Sum("citations.support", "support=supported by=small") == 1);
        Assert.Equal(1, proxy.Sum("citations.support"));
    }

    [Theory]
    [InlineData("General", "**No.** It says otherwise.", "", 0.0)]
    [InlineData("General", "<think>No, wait.</think>\nyes", "", 1.0)]
    [InlineData("General", "No idea", "", null)]
    [InlineData("General", "Yes/No", "", null)]
    [InlineData("General", "Nothing", "", null)]
    [InlineData("General", "<think>Yes, maybe", "", null)]
    [InlineData("Guardian", "Yes", "", 0.0)]
    [InlineData("Guardian", "<think>Yes.</think>\n<score> no </score>", "", 1.0)]
    [InlineData("Minicheck", "Yes", """{"token":"Yes","logprob":-0.2231}""", 0.8)]
    [InlineData("Minicheck", "No", """{"token":"No","logprob":-0.5,"top_logprobs":[{"token":"No","logprob":-0.5108},{"token":" yes","logprob":-1.6094}]}""", 0.25)]
    public void Reply_gives_the_chance_of_support_or_nothing(string style, string content, string firstToken, double? chance) => Assert.Equal(
        chance,
        JudgeReply.Read(Encoding.UTF8.GetBytes(MockJudge.Completion(content, $$""","logprobs":{"content":[{{firstToken}}]}""")), Enum.Parse<JudgeStyle>(style)));

    [Theory]
    [InlineData(500, "{}", "failed")]
    [InlineData(307, "", "failed")]
    [InlineData(200, "<html>", "unintelligible")]
    [InlineData(200, """{"choices":[]}""", "unintelligible")]
    [InlineData(200, """{"choices":[{"message":{"content":7}}]}""", "unintelligible")]
    [InlineData(0, "", "timeout")]
    public async Task Judge_that_gives_no_answer_leaves_the_lexical_result_and_is_counted(int status, string body, string outcome)
    {
        _judge.Serve(call => status == 0 ? call.Closed : call.RespondAsync(body, status, "application/json", $"Location: {_judge.Url}"));
        await using var proxy = await StartAsync($"Timeout={(status == 0 ? "50ms" : "1m")}");

        await AskAsync(proxy, $"{Claim} [1].");

        var record = Assert.Single(await RecordsAsync(proxy, 1));
        Assert.Equal((SupportResult.Unsupported, "lexical", "2"), (record.Support, record.SupportBy, record.BetterReferenceId));
        Assert.Equal(1, proxy.Sum(Questions, $"outcome={outcome}"));
    }

    [Fact]
    public async Task Judge_that_keeps_failing_is_left_alone()
    {
        _judge.Serve(call => call.RespondAsync("", 503));
        await using var proxy = await StartAsync("Concurrency=1");

        await AskAsync(proxy, Claims(30));

        await RecordsAsync(proxy, 30);
        Assert.InRange(_judge.Received, 8, 29);
        Assert.Equal(30 - _judge.Received, proxy.Sum(Questions, "outcome=breaker_open"));
    }

    [Fact]
    public async Task Repeated_pair_is_asked_once()
    {
        await using var proxy = await StartAsync();

        await AskAsync(proxy, $"{Claim} [2]. {Claim} [2].");
        await (await _judge.NextAsync()).SayAsync("No");
        await RecordsAsync(proxy, 2);
        await AskAsync(proxy, $"{Claim} [2].");

        Assert.All(await RecordsAsync(proxy, 3), record => Assert.Equal(SupportResult.Unsupported, record.Support));
        Assert.Equal((1, 2), (_judge.Received, proxy.Sum(Questions, "outcome=cached")));
    }

    [Fact]
    public async Task Full_queue_lets_records_pass_and_stopping_releases_the_rest()
    {
        await using var proxy = await StartAsync("Concurrency=2", "Timeout=10m");

        await AskAsync(proxy, Claims(Judge.MostWaiting + 5));
        await RecordsAsync(proxy, 5);
        await Eventually.True(() => _judge.Received == 2);
        await proxy.Service<JudgeWork>().StopAsync(new(canceled: true));

        Assert.Equal((Judge.MostWaiting + 5, 2), (proxy.Journal.Records.Count, _judge.Received));
        Assert.Equal((5, Judge.MostWaiting), (proxy.Sum(Questions, "outcome=overloaded"), proxy.Sum(Questions, "outcome=stopped")));
    }

    [Theory]
    [InlineData("When=unsure", 39, 39)]
    [InlineData("Sample=0", 0, 0)]
    [InlineData("Sample=0.5", 10, 30)]
    public async Task Settings_choose_what_is_asked(string setting, int fewest, int most)
    {
        _judge.Serve(call => call.SayAsync("Yes"));
        await using var proxy = await StartAsync(setting);

        await AskAsync(proxy, Claims(40));

        Assert.InRange((await RecordsAsync(proxy, 40)).Count(record => record.SupportBy == "small"), fewest, most);
    }

    [Fact]
    public async Task Words_that_are_no_claim_are_not_asked_about()
    {
        await using var proxy = await StartAsync();

        await AskAsync(proxy, "It is in the manual. Sources: [1], [2]");

        Assert.Equal(2, proxy.Journal.Records.Count(record => record is { Support: SupportResult.Unsure, SupportBy: "lexical" }));
    }

    [Fact]
    public async Task Joint_sources_are_shown_together_and_a_no_on_a_snippet_accuses_no_one()
    {
        var results = $$""","search_results":[{"url":"https://a.test","snippet":"The kettle is blue."},{"url":"https://b.test","snippet":"{{MockJudge.Warranty}}"}]""";
        await using var proxy = await StartAsync();
        proxy.Upstream.Serve(call => call.RespondAsync(ChatWire.Body("The blue kettle has a warranty.[1][2]", results), contentType: "application/json"));
        _judge.Serve(call => call.SayAsync(call.BodyText.Contains("is blue") && call.BodyText.Contains("day of sale") ? "No" : "Yes"));

        await (await proxy.SendAsync(Wire.Chat)).ReadToEndAsync();

        Assert.All(await RecordsAsync(proxy, 2), record => Assert.Equal((SupportResult.Unsure, "small"), (record.Support, record.SupportBy)));
    }

    private static string Claims(int count) => string.Concat(Enumerable.Range(1, count).Select(years => $"The warranty lasts {years} years [2]. "));

    private static async Task AskAsync(ProxyFixture proxy, string answer)
    {
        var (call, client) = await proxy.OpenAsync(Wire.Chat, MockJudge.Request);
        await call.SendAsync(Wire.Chat.Stream(answer));
        await call.EndAsync();
        await client.ReadToEndAsync();
    }

    private static async Task<List<CitationRecord>> RecordsAsync(ProxyFixture proxy, int count)
    {
        await Eventually.True(() => proxy.Journal.Records.Count == count);
        return [.. proxy.Journal.Records];
    }

    private Task<ProxyFixture> StartAsync(params string[] settings) =>
        ProxyFixture.StartAsync([.. settings.Append($"Url={_judge.Url}/v1").Append("Model=small").Select(setting => $"Support.Judge.{setting}")]);
}
