using System.Text;
using System.Text.Json.Nodes;
using Citations.Gateway.Tests.Support;

namespace Citations.Gateway.Tests;

/// <summary>Real recordings through real sockets. What is expected is worked out from each recording by <see cref="ClientView"/>.</summary>
public sealed class CorpusTests(CorpusTests.Servers servers) : IClassFixture<CorpusTests.Servers>
{
    public static TheoryData<string> Names => [.. Corpus.Names];

    [Theory, MemberData(nameof(Names))]
    public async Task Recording_keeps_its_answer_and_gives_its_records_in_every_mode(string name)
    {
        Assert.SkipUnless(Corpus.Exists, Corpus.Missing);
        var recording = Corpus.Load(name);
        servers.Provider.Answer(recording.Path, recording.Response, recording.ContentType, recording.Status);
        var isRead = recording.Status == 200;

        foreach (var mode in Enum.GetValues<CitationMode>())
        {
            // This comes first because it also loads the PDF reader, for which the gateway would wait only two seconds.
            var cut = Replay.Of(recording, mode, Replay.Cut(recording.Response, new(name.Length), 97));
            var client = await servers.Gateway.PostAsync($"/{mode.ToString().ToLowerInvariant()}{recording.Path}", Encoding.UTF8.GetString(recording.Request ?? []));
            var records = await servers.Gateway.RecordsAsync($"exchange_id={client.ExchangeId}");

            Assert.Equal(recording.Status, (int)client.Response.StatusCode);
            if (mode == CitationMode.Observe || records.Count == 0)
            {
                Assert.Equal(recording.Response, client.Bytes);
            }

            if (!isRead)
            {
                Assert.Empty(records);
                continue;
            }

            var (upstream, delivered) = (ClientView.Of(recording.Dialect, recording.Response), ClientView.Of(recording.Dialect, client.Bytes));
            AssertRecords(upstream, delivered, records);
            Assert.All(records.Where(record => recording.Request is not null && (record.DocumentIndex ?? record.SearchResultIndex) is not null && recording.Dialect is "anthropic" or "bedrock-converse"), record => Assert.Equal(Verdict.Verified, record.Verdict));
            AssertText(mode, upstream, delivered, records);

            Assert.Equal(client.Bytes, cut.Output);
            Assert.Equal(Replay.FactsOf(records), cut.Facts);
            Assert.Empty(cut.Unread);
        }
    }

    private static JsonNode FieldsOf(JsonNode citation) => citation["url_citation"] ?? citation;

    /// <summary>One for each source of a citation that has a place in the answer.</summary>
    private static int RecordsDueFor(JsonNode fields) => (fields["groundingChunkIndices"] ?? fields["sources"] ?? fields["retrievedReferences"]) is JsonArray sources
        ? ((string?)fields["type"] is null or "TEXT_CONTENT" ? sources.Count : 0)
        : ((fields["cited_text"] ?? fields["location"]) is not null || fields["index"] is not null || (int?)(fields["end_index"] ?? fields["endIndex"]) > 0 ? 1 : 0);

    private static void AssertRecords(ClientView upstream, ClientView delivered, List<CitationRecord> records)
    {
        // Interactions can give one annotation twice, word for word.
        var native = upstream.Events[0]["object"]?.ToString() == "interaction" ? upstream.Citations.DistinctBy(citation => citation.ToJsonString()) : upstream.Citations;
        Assert.Equal(native.Select(FieldsOf).Sum(RecordsDueFor), records.Count(record => record is { Role: CitationRole.Cited, Native: not null }));
        Assert.All(upstream.Citations.Select(fields => (string?)FieldsOf(fields)["url"]).OfType<string>(), url => Assert.Contains(records, record => record.Url == url));
        Assert.Distinct(records.Where(record => record.Role == CitationRole.Consulted).Select(record => record.Url ?? record.FileId ?? record.ReferenceId));
        var spans = delivered.Citations.Where(citation => RecordsDueFor(citation) > 0).Select(citation => (string?)(citation["segment"] ?? citation["generatedResponsePart"]?["textResponsePart"] ?? citation)["text"]).OfType<string>();
        Assert.All(spans, words => Assert.Contains(records, record => record.ClaimText == words));
        foreach (var record in records.Where(record => record.Role == CitationRole.Cited))
        {
            Assert.DoesNotContain(records, other => other.Role == CitationRole.Consulted && other.Url is not null && other.Url == record.Url);
            Assert.Equal(record.ClaimText ?? "", ClientView.Slice(delivered.Text, record.ClaimStart ?? 0, record.ClaimEnd ?? 0));
            Assert.Equal(record.Marker ?? "", ClientView.Slice(upstream.Text, record.MarkerStart ?? 0, record.MarkerEnd ?? 0));
            Assert.True(record.ClaimText is not null || upstream.Parts.Contains(""), "Only a block without text has no claim.");
            Assert.Contains(record.Verdict, new Verdict?[] { Verdict.Verified, Verdict.Resolved, Verdict.Unchecked });
        }
    }

    private static void AssertText(CitationMode mode, ClientView upstream, ClientView delivered, List<CitationRecord> records)
    {
        var markers = records.Where(record => record.Marker is not null).ToList();
        var stripped = string.Concat(upstream.Text.EnumerateRunes().Where((_, at) => !markers.Exists(record => record.MarkerStart <= at && at < record.MarkerEnd)));
        if (mode == CitationMode.Links)
        {
            Assert.All(records.Where(record => record is { Role: CitationRole.Cited, Url: ['h', ..] }), record => Assert.Contains($"[[{record.Number}]]({record.Url!.Replace(" ", "%20").Split('(', '\'')[0]}", delivered.Text));
            Assert.Equal(stripped, System.Text.RegularExpressions.Regex.Replace(delivered.Text.Split("\n\nSources:\n- [")[0], records.Exists(record => record.Number is not null && record.Role == CitationRole.Cited) ? @"((?<=!) )?(\[\[\d+\]\]\(\S+?\)|\[\d+\])" : "$^", ""));
        }
        else if (mode != CitationMode.Observe)
        {
            Assert.Equal(stripped, delivered.Text);
            Assert.DoesNotMatch(@"\(\[[\w.-]+\]\(http|\[\[\d+\]\]\(http|†", delivered.Text);
        }

        Assert.InRange(delivered.Citations.Count, upstream.Citations.Count, upstream.Citations.Count + markers.Count);
        var length = records.Exists(record => record.Dialect == "gemini-interactions") ? Encoding.UTF8.GetByteCount(delivered.Text) : delivered.Text.Length;
        Assert.All(delivered.Citations.Select(FieldsOf), fields => Assert.InRange((int?)fields["end_index"] ?? 0, (int?)fields["start_index"] ?? 0, length));
    }

    public sealed class Servers : IAsyncLifetime
    {
        internal MockProvider Provider { get; } = new();

        internal GatewayFixture Gateway { get; private set; } = null!;

        public async ValueTask InitializeAsync() => Gateway = await GatewayFixture.StartAsync(GatewayFixture.RoutePerMode(Provider.Url));

        public async ValueTask DisposeAsync()
        {
            await Gateway.DisposeAsync();
            Provider.Dispose();
        }
    }
}
