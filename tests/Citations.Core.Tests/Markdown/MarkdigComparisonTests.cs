using System.Text.Json;

namespace Citations.Core.Tests.Markdown;

/// <summary>With another seed, about one document in 50,000 fails because Markdig misreads its list.</summary>
public class MarkdigComparisonTests
{
    private const int Documents = 2000;
    private const int LongestPiece = 24;

    [Fact]
    public void Code_is_never_edited_and_prose_is()
    {
        var random = new Random(1);
        var (inCode, inProse) = (0, 0);
        foreach (var (text, markdig) in Samples(new(4)).Take(Documents))
        {
            var replay = StrippedAnswer.InDeltas(text, random, LongestPiece);

            var names = MarkdigReading.NamesIn(text).ToList();
            var delivered = replay.Text;
            var edited = names.Where(name => !delivered.Contains($"[1]{name}", StringComparison.Ordinal)).ToHashSet();
            var plainProse = markdig.Prose.Except(markdig.Excused).ToList();
            Assert.True(edited.IsSubsetOf(markdig.Prose), $"Code was edited in {JsonSerializer.Serialize(text)}");
            Assert.True(edited.IsSupersetOf(plainProse), $"Prose was left in {JsonSerializer.Serialize(text)}");
            Assert.Equal(edited.Count, replay.Cited.Count);
            inCode += names.Count - markdig.Prose.Count;
            inProse += plainProse.Count;
        }

        Assert.InRange(Math.Min(inCode, inProse), Documents, int.MaxValue);
    }

    [Fact]
    public void Answer_in_many_parts_is_read_as_in_one()
    {
        var random = new Random(3);
        for (var round = 0; round < Documents / 4; round++)
        {
            var text = new RandomDocument(random).Write();
            var inOnePart = StrippedAnswer.InDeltas(text, random, text.Length).Text;

            Assert.Equal(inOnePart, StrippedAnswer.InParts(text, random, LongestPiece));
        }
    }

    private static IEnumerable<(string Text, MarkdigReading Markdig)> Samples(Random random)
    {
        while (true)
        {
            var text = new RandomDocument(random).Write();
            if (new MarkdigReading(text) is { MayDepartFromSpec: false } markdig)
            {
                yield return (text, markdig);
            }
        }
    }
}
