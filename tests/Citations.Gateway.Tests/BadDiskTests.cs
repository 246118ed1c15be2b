using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>The program on a full disk, with a damaged journal, and with no one to read its output.</summary>
public sealed class BadDiskTests : IDisposable
{
    private static readonly string Answer = Wire.Chat.Stream("One.⟦cite¦a⟧");

    private readonly TemporaryFolder _folder = new();
    private readonly ScriptedUpstream _provider = new();

    public BadDiskTests() => _provider.Serve(call => call.RespondAsync(Answer));

    private string Routes => GatewayFixture.RoutePerMode(_provider.Url);

    private string JournalPath => _folder.PathTo("data/journal.db");

    public void Dispose()
    {
        _provider.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Full_disk_at_the_start_stops_no_traffic_and_shows_everywhere()
    {
        await RecordOneAsync();

        await using (var gateway = await GatewayProcess.ServeAfterAsync("trap '' XFSZ; ulimit -f 0; export DOTNET_EnableWriteXorExecute=0", _folder, Routes))
        {
            await AskAsync(gateway);
            await Eventually.True(() => gateway.Output.Contains("The journal cannot be written"));
            Assert.Contains("degraded", await gateway.Admin.GetStringAsync("/healthz"));
            Assert.Matches(@"citations_journal_failing\S* 1", await gateway.Admin.GetStringAsync("/metrics"));
        }

        Assert.EndsWith("no damage in 1 records.", (await JournalAsync("check")).Output.TrimEnd());
    }

    [Fact]
    public async Task File_that_is_no_journal_stops_no_traffic_and_shows_until_it_is_removed()
    {
        Directory.CreateDirectory(_folder.PathTo("data"));
        File.WriteAllText(JournalPath, new string('x', 5000));
        await using var gateway = await GatewayProcess.ServeAsync(_folder, Routes);

        await AskAsync(gateway);

        Assert.Single(await GatewayFixture.RecordsAsync(gateway.Admin));
        await Eventually.True(() => gateway.Output.Contains("The journal is damaged"));
        Assert.Contains("degraded", await gateway.Admin.GetStringAsync("/healthz"));
        Assert.Matches(@"citations_journal_damaged\S* 1", await gateway.Admin.GetStringAsync("/metrics"));
        Assert.Contains("journal.damaged-", await (await gateway.Admin.DeleteAsync("/v1/citations?q=moss")).Content.ReadAsStringAsync());
        File.Delete(Assert.Single(Directory.GetFiles(_folder.PathTo("data"), "journal.damaged-*.db")));
        Assert.Contains("\"ok\"", await gateway.Admin.GetStringAsync("/healthz"));
    }

    [Fact]
    public async Task Check_finds_damage_and_recover_rebuilds_it_away()
    {
        await RecordOneAsync();
        var bytes = File.ReadAllBytes(JournalPath);
        bytes.AsSpan(0, 4096).Clear();
        File.WriteAllBytes(JournalPath, bytes);

        var (damaged, recovered, sound) = (await JournalAsync("check"), await JournalAsync("recover"), await JournalAsync("check"));

        Assert.Equal((1, 0, 0), (damaged.ExitCode, recovered.ExitCode, sound.ExitCode));
        Assert.Contains("journal recover", damaged.Error);
        Assert.Contains("no damage in 1 records", sound.Output);
        Assert.Equal(bytes, File.ReadAllBytes(Assert.Single(Directory.GetFiles(_folder.PathTo("data"), "journal.damaged-*.db"))));
        Assert.Contains("no damage", (await JournalAsync("recover")).Output);
    }

    [Fact]
    public async Task Backup_of_a_running_gateway_can_be_served_and_overwrites_nothing()
    {
        using var restored = new TemporaryFolder();
        var target = Path.Combine(Directory.CreateDirectory(restored.PathTo("data")).FullName, "journal.db");
        await using var gateway = await GatewayProcess.ServeAsync(_folder, Routes);
        await AskAsync(gateway);

        var (first, second, recover) = (await JournalAsync("backup", target), await JournalAsync("backup", target), await JournalAsync("recover"));

        Assert.Equal((0, 1, 1), (first.ExitCode, second.ExitCode, recover.ExitCode));
        Assert.Contains("Stop it first", recover.Error);
        Assert.Contains("Name a new file", (await JournalAsync("backup", "")).Error);
        await using var copy = await GatewayProcess.ServeAsync(restored, Routes);
        Assert.Equal(Assert.Single(await GatewayFixture.RecordsAsync(gateway.Admin)), Assert.Single(await GatewayFixture.RecordsAsync(copy.Admin)));
    }

    [Fact]
    public async Task Record_that_no_one_reads_from_standard_output_is_not_delivered()
    {
        await using var gateway = await GatewayProcess.ServeAfterAsync("exec > >(true); wait $!", _folder, Routes + "sinks: { out: { type: jsonl } }");

        await AskAsync(gateway);

        await Eventually.True(async () => (await gateway.Admin.GetStringAsync("/healthz")).Contains("\"failing\":true,\"backlog\":1"));
    }

    private static async Task AskAsync(GatewayProcess gateway) =>
        Assert.Equal(Answer, (await (await gateway.SendAsync("/observe/chat/completions", Wire.Chat.Request())).ReadToEndAsync()).Text);

    private Task<CommandResult> JournalAsync(params string[] args) => CommandResult.OfAsync(["journal", .. args, "--data", _folder.PathTo("data")]);

    private async Task RecordOneAsync()
    {
        await using var gateway = await GatewayProcess.ServeAsync(_folder, Routes);
        await AskAsync(gateway);
        await gateway.TerminateAsync();
        await gateway.ExitCodeAsync();
    }
}
