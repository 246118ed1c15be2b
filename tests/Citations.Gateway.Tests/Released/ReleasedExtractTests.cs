using System.Text;
using System.Text.Json.Nodes;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests.Released;

public sealed class ReleasedExtractTests
{
    private static readonly string[] IdsAndTimes = ["id", "created_at", "exchange_id"];

    public static MatrixTheoryData<string, string, string> Cases { get; } = new(
        ["anthropic", "openai-responses", "openai-chat", "gemini", "cohere"],
        ["observe", "strip", "links", "annotate"],
        ["streamed.sse", "plain.json"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Client_gets_the_same_bytes_and_records_keep_their_values(string dialect, string mode, string body)
    {
        using var folder = new TemporaryFolder();
        string Fixture(string name) => ReleasedFiles.PathTo($"extract/{dialect}/{name}");
        var output = folder.PathTo("output");

        var result = await CommandResult.OfAsync(
            ["extract", Fixture(body), "--request", Fixture("request.json"), "--mode", mode, "--output", output]);

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        var corrected = ReleasedFiles.PathTo($"../corrected/{dialect}/{mode}.{body}");
        Assert.Equal(Bytes(File.Exists(corrected) ? corrected : Fixture(mode == "observe" ? body : $"{mode}.{body}")), Bytes(output));

        var released = ReleasedFiles.Lines($"extract/{dialect}/records.jsonl")
            .Select(line => (Index: (int?)line["at"]![$"{mode}.{body}"], Record: line["record"]!))
            .Where(line => line.Index is not null)
            .ToDictionary(line => line.Index!.Value, line => line.Record);
        if (File.Exists($"{corrected}.claims"))
        {
            MoveClaims(released, ReleasedFiles.ParseLines(File.ReadAllText($"{corrected}.claims")));
        }

        // This request searches the web without asking for the results, and its verdicts go on to say so.
        foreach (var record in released.Values.Where(record => dialect == "openai-responses" && $"{record["verdict_detail"]}".StartsWith("the URL", StringComparison.Ordinal)))
        {
            record["verdict_detail"] = $"{record["verdict_detail"]}; the request did not ask for the search's list of sources, as prepare.includeSources would";
        }

        var records = ReleasedFiles.ParseLines(result.Output);
        Assert.Equal(released.Count, records.Count);
        Assert.All(records, (record, index) => Kept.Fields(released[index], record));
        Assert.All(records, record => Assert.All(IdsAndTimes, name => Assert.NotNull(record[name])));
    }

    /// <summary>Claims count in the delivered text, so they move with a correction to it.</summary>
    private static void MoveClaims(Dictionary<int, JsonNode> released, List<JsonNode> claims)
    {
        foreach (var (index, claim) in claims.Index())
        {
            foreach (var (name, value) in claim.AsObject())
            {
                released[index][name] = value!.DeepClone();
            }
        }
    }

    // One character for each byte: the comparison is exact, and a failure can still be read.
    private static string Bytes(string path) => Encoding.Latin1.GetString(File.ReadAllBytes(path));
}
