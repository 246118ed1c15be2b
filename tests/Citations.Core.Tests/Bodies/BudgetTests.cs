using System.Buffers;
using System.Text;
using Citations.Core.Exchanges;
using Citations.Core.Memory;

namespace Citations.Core.Tests.Bodies;

/// <summary>Memory is paid for before it is used, and work has a bound whatever the model writes.</summary>
public class BudgetTests
{
    private static readonly string ManyTokens = $",\"metadata\":[{string.Join(',', Enumerable.Repeat(0, 200_000))}]";

    [Theory]
    [InlineData(8, Verdict.Resolved, 3 << 20)]
    [InlineData(2, Verdict.Unchecked, 0)]
    public void Index_of_a_request_is_charged_or_else_not_made(int megabytes, Verdict verdict, int charged)
    {
        var budget = new MemoryBudget(megabytes << 20);
        List<CitationRecord> records = [];
        var request = Encoding.UTF8.GetBytes(Wire.Chat.Request(Wire.Declare("a"), ManyTokens));
        using (var exchange = new Exchange(new(), new() { Budget = budget }, request, records.Add))
        {
            exchange.Push(Encoding.UTF8.GetBytes(Wire.Chat.Stream("One.⟦cite¦a⟧")), new ArrayBufferWriter<byte>());

            Assert.InRange(budget.Used, charged, charged + (256 << 10));
            Assert.Equal(charged == 0, exchange.Unread.ContainsKey(UnreadReason.MemoryCap));
        }

        Assert.Equal((verdict, 0), (Assert.Single(records).Verdict, budget.Used));
    }

    [Fact]
    public void Request_that_cannot_be_indexed_is_not_sent_unprepared()
    {
        var options = new CitationOptions { Prepare = new() { Documents = true } };
        var request = Encoding.UTF8.GetBytes(Wire.Chat.Request(more: ManyTokens));

        using var exchange = new Exchange(options, new() { Path = Wire.Chat.Path, Budget = new(2 << 20) }, request, _ => { });

        Assert.Equal("memory_cap", exchange.Status.Refusal?.Code);
    }

    [Fact]
    public void Large_exchanges_leave_room_for_ordinary_ones()
    {
        var budget = new MemoryBudget(16 << 20);

        bool Takes(int bytes) => new MemoryLease(budget).TryTake(bytes);

        Assert.Equal([true, false, true], [Takes(14 << 20), Takes(2 << 20), Takes(100_000)]);
    }

    [Fact]
    public void Lines_that_are_cited_again_are_the_same_string()
    {
        var replay = Replay.Of(Wire.Chat, CitationMode.Observe, Wire.Chat.Stream("A⟦cite¦a¦L1-L3⟧ B⟦cite¦a¦L1-L3⟧"), Wire.Chat.Request(Wire.Declare("a")));

        Assert.NotNull(replay.Records[0].CitedText);
        Assert.Same(replay.Records[0].CitedText, replay.Records[1].CitedText);
    }

    [Fact]
    public void Id_that_only_backtracking_finds_hard_still_matches()
    {
        const string Id = "a3f9c2e17b4d48e6a1c0f5d2b7e93c41";
        var options = CitationOptionsReader.Read(new([new("markers.idPattern", @"([a-z0-9]+-?)+\.pdf|[a-z0-9]+")]));

        Assert.Equal(Id, Assert.Single(Replay.Of(Wire.Chat, options, Wire.Chat.Stream($"A⟦cite¦{Id}⟧")).Records).ReferenceId);
    }

    [Fact]
    public void Id_on_which_the_routes_pattern_would_never_finish_stays_text()
    {
        var options = CitationOptionsReader.Read(new([new("mode", "strip"), new("markers.idPattern", "(?:[a-z]{1,32}-?){1,32}")]));
        var endless = Wire.Marked($"⟦cite¦{new string('a', 300)}!⟧");

        var replay = Replay.Of(Wire.Chat, options, Wire.Chat.Stream($"A⟦cite¦moss⟧ B{endless}"));

        Assert.Equal(($"A B{endless}", "moss"), (replay.Text, Assert.Single(replay.Records).ReferenceId));
    }
}
