using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using Citations.Core;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>Keeps the manual's samples and lists true.</summary>
public class ManualTests
{
    private static readonly string[] Pages = ["README.md", .. Directory.GetFiles(Repository.PathTo("docs"), "*.md").Select(file => $"docs/{Path.GetFileName(file)}")];

    [Fact]
    public async Task Every_yaml_sample_is_a_valid_configuration()
    {
        using var folder = new TemporaryFolder();
        var samples = Pages.SelectMany(page => Samples(page, "yaml")).ToList();

        Assert.NotEmpty(samples);
        foreach (var sample in samples)
        {
            Assert.Equal("", (await CommandResult.OfAsync(["check", "--config", folder.Write("sample.yaml", Regex.Replace(sample, @"\$\{\w+\}", "MADEUP"))])).Error);
        }
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        foreach (var (page, link) in Pages.SelectMany(page => Regex.Matches(Regex.Replace(Read(page), "`+[^`]+`+", ""), @"\]\((?!http)([^)#]*)#?([^)]*)\)").Select(link => (page, link))))
        {
            var target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
            Assert.True(Path.Exists(Repository.PathTo(target)), $"{page}: {link}");
            Assert.True(link.Groups[2].Length == 0 || Read(target).Replace("?\n", "\n").Replace("'", "").Contains($"# {link.Groups[2].Value.Replace('-', ' ')}\n", StringComparison.OrdinalIgnoreCase), $"{page}: {link}");
        }
    }

    [Fact]
    public void Every_field_reason_and_alert_is_explained()
    {
        Assert.All(Sinks.Queries.CitationColumns.All, column => Assert.Contains($"`{column.Name}`", Read("docs/records.md")));
        Assert.All(WireName.All<UnreadReason>(), reason => Assert.Contains($"`{reason}`", Read("docs/limits.md")));
        Assert.All(Core.Dialects.DialectRegistry.All, dialect => Assert.Contains($"`{dialect.Name}`", Read("docs/providers.md")));
        Assert.All(Regex.Matches(Read("deploy/prometheus/alerts.yml"), @"alert: (\w+)"), alert => Assert.Contains($"| `{alert.Groups[1]}` |", Read("docs/bad-days.md")));
    }

    [Fact]
    public void Every_way_to_declare_a_source_works_as_shown() => Assert.All(
        Samples("docs/markers.md", "text"),
        sample => Assert.Equal("Handbook", Replay.Of(Wire.Chat, CitationMode.Observe, Wire.Chat.Stream("A⟦cite¦turn0file0⟧"), Wire.Chat.Request(sample)).Records[0].Title));

    [Theory]
    [InlineData("docs/modes.md", CitationMode.Links)]
    [InlineData("docs/markers.md", CitationMode.Strip)]
    public void Every_rules_example_comes_out_as_shown(string page, CitationMode mode)
    {
        var request = Wire.Chat.Request(Wire.Declare("tea", "All about tea", "https://tea.example") + Wire.Declare("kettle", "Kettle manual"));
        var list = mode == CitationMode.Strip ? ChatWire.SourceList("https://a.test", "https://b.test", "https://c.test") : "";
        var rows = Regex.Matches(Read(page), @"\| The model writes \|.*\n.*\n((?:\|.*\n)+)").SelectMany(table => table.Groups[1].Value.TrimEnd().Split('\n')).ToList();
        static string Example(string cell) => Wire.Marked(Regex.Match(cell, "^(``?)(.*)\\1").Groups[2].Value.Replace('⏎', '\n'));

        Assert.NotEmpty(rows);
        Assert.All(rows.Select(row => row.Split(" | ")), cells =>
            Assert.Equal(Example(cells[2]), Replay.Of(Wire.Chat, mode, ChatWire.Say(Example(cells[1]), list) + ChatWire.End, request).Text));
    }

    [Theory]
    [InlineData(CitationMode.Links)]
    [InlineData(CitationMode.Strip)]
    public void An_applications_markers_are_edited_as_shown(CitationMode mode)
    {
        var page = Read("docs/modes.md");
        var written = Regex.Match(page, "and the model writes `(.*?)`").Groups[1].Value;
        var shown = Regex.Match(page, $@"\| `edit` \| `{mode}` \| `(.*?)`", RegexOptions.IgnoreCase).Groups[1].Value;
        var client = new ArrayBufferWriter<byte>();
        var options = new CitationOptions { Mode = mode, Markers = new() { Inferred = InferredMarkers.Edit } };
        using var exchange = new Exchange(options, new(), Encoding.UTF8.GetBytes(Demo.Scene.All[0].Request), _ => { });

        exchange.Push(Encoding.UTF8.GetBytes(Wire.Chat.Plain(written)), client);
        exchange.Finish(client);

        Assert.NotEqual(written, shown);
        Assert.Equal(Wire.Chat.Plain(shown), Encoding.UTF8.GetString(client.WrittenSpan));
    }

    [Fact]
    public void Code_samples_are_code_that_runs()
    {
        var (request, response, records) = (Encoding.UTF8.GetBytes(Wire.Chat.Request()), Encoding.UTF8.GetBytes(Wire.Chat.Plain("A⟦cite¦x⟧")), new List<CitationRecord>());

        var client = new ArrayBufferWriter<byte>();
        using var exchange = new Exchange(new() { Mode = CitationMode.Strip }, new(), request, records.Add);
        exchange.Push(response, client);
        exchange.Finish(client);

        Assert.Equal((Wire.Chat.Plain("A"), 1), (Encoding.UTF8.GetString(client.WrittenSpan), records.Count));
        var code = Read("tests/PackagedApp/Program.cs") + Read("tests/Citations.Gateway.Tests/ManualTests.cs").Replace("\n        ", "\n");
        Assert.All(Samples("docs/embedding.md", "csharp"), sample => Assert.Contains(sample, code));
    }

    private static string Read(string file) => File.ReadAllText(Repository.PathTo(file));

    private static IEnumerable<string> Samples(string page, string language) => Regex.Matches(Read(page), $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value);
}
