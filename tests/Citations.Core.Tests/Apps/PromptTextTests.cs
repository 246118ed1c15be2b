using System.Text;
using Citations.Core.Json;
using Citations.Core.SourceLists;
using Citations.Core.Text;

namespace Citations.Core.Tests.Apps;

public class PromptTextTests
{
    private static readonly (string Json, string Text)[] Parts =
    [
        ("plain words ", "plain words "), ("é", "é"), ("漢", "漢"), ("😀", "😀"), ("u0041", "u0041"),
        (@"\n", "\n"), (@"\\", "\\"), (@"\""", "\""), (@"\u00e9", "é"), (@"\ud83d\ude00", "😀"),
    ];

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1, 4)]
    [InlineData(4, 10)]
    [InlineData(6, 7)]
    [InlineData(9, 10)]
    public void A_stretch_that_is_decoded_again_is_the_same_text(int firstPart, int afterLastPart)
    {
        var random = new Random(firstPart);
        var parts = random.GetItems(Parts[firstPart..afterLastPart], 4000);
        var text = string.Concat(parts.Select(part => part.Text));
        var json = Encoding.UTF8.GetBytes($$"""{"text":"{{string.Concat(parts.Select(part => part.Json))}}"}""");
        var prompt = new PromptText(new JsonIndex().Parse(json)["text"]);
        Assert.Equal(text, prompt.Span.ToString());

        prompt.ReturnBuffer();

        for (var start = 0; start <= text.Length; start++)
        {
            var end = Math.Min(text.Length, start + random.Next(3000));
            Assert.Equal(text[start..end], prompt.Read(new TextRange(start, end)));
            Assert.Empty(prompt.Read(new TextRange(start, start)));
        }
    }

    [Theory]
    [InlineData(@"\\", 2)]
    [InlineData(@"\\\""", 2)]
    [InlineData(@"\u00e9", 6)]
    [InlineData("\u00e6\u00bc\u00a2", 3)]
    [InlineData("\u0080", 1)]
    public void A_long_run_can_be_cut_at_its_next_character(string bytesInLatin1, int characterLength)
    {
        var run = Encoding.Latin1.GetBytes(string.Concat(Enumerable.Repeat(bytesInLatin1, 1000)));

        Assert.All(Enumerable.Range(100, 12), position =>
            Assert.Equal((position + characterLength - 1) / characterLength * characterLength, JsonText.BreakAfter(run, position)));
    }
}
