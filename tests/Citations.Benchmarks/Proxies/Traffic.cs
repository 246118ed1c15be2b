using System.Text;
using Citations.Benchmarks.Engine;
using Citations.Testing;

namespace Citations.Benchmarks.Proxies;

/// <summary>The exchanges that a benchmark's clients take in turn. A request's header tells <see cref="Provider"/> which one it is.</summary>
internal sealed class Traffic(int answerEvents, IEnumerable<(string Prompt, Func<int, IEnumerable<string>> Deltas)> exchanges)
{
    public const string Header = "x-exchange";

    private readonly List<Scripted> _exchanges = [.. exchanges.Select(exchange => new Scripted(
        Encoding.UTF8.GetBytes(Wire.Chat.Request(exchange.Prompt)),
        Encoding.UTF8.GetBytes(Wire.Chat.Stream(exchange.Deltas(answerEvents))),
        exchange.Deltas))];

    private int _turns;

    /// <summary>One small request, whose answer has OpenAI's markers.</summary>
    public static Traffic Plain { get; } = new(answerEvents: 1000, [(Workload.Source, count => Workload.Deltas(count))]);

    /// <summary>How many events a whole answer has.</summary>
    public int AnswerEvents => answerEvents;

    public Scripted this[int number] => _exchanges[number];

    public int NextNumber() => Interlocked.Increment(ref _turns) % _exchanges.Count;

    /// <summary>A request, its whole answer, and the first pieces of that answer, as many as are asked for.</summary>
    internal sealed record Scripted(byte[] Request, byte[] Answer, Func<int, IEnumerable<string>> Deltas);
}
