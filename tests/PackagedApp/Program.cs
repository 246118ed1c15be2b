using Citations.Core.Records;
using Citations.Sinks;
using Citations.Sinks.Delivery;
using Citations.Sinks.Journal;
using Citations.Yarp;

using var journal = new SqliteJournal(new() { Folder = "data" });
await using var delivery = new SinkDelivery(journal, "console", new ConsoleSink());

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddSingleton<IJournal>(journal);
builder.Services.AddReverseProxy()
    .LoadFromConfig(builder.Configuration.GetSection("ReverseProxy"))
    .AddCitations();

var app = builder.Build();
app.UseCitations();
app.MapReverseProxy();
await app.RunAsync();

using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(10));
await delivery.DrainAsync(patience.Token);

internal sealed class ConsoleSink : ICitationSink
{
    public Task WriteAsync(IReadOnlyList<CitationRecord> records, CancellationToken cancellationToken) =>
        Console.Out.WriteLineAsync(string.Join('\n', records.Select(record => $"{record.Verdict}: {record.ClaimText}")));
}
