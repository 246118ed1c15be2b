using System.Text;
using Citations.Core.Json;

namespace Citations.Core.Tests.Bodies;

public class JsonShapeTests
{
    private const string Event = """{"n":10,"f":-1.5e3,"list":[0,{"text":"a\nb \u00e9"},"",true],"last":"word"}""";

    private static readonly string[] Pieces = ["", "0", "7", "42", "x", "é", "\"", "\\", "\\\"", "\\u12", "\\ud83d", "\n", " ", ",", "}", "]", ".", "-", "\",\"more\":\""];

    [Fact]
    public void Index_that_skips_what_is_unchanged_agrees_with_a_fresh_one()
    {
        var (random, reused, text, valid) = (new Random(7), new JsonIndex(new()), Event, 0);
        for (var round = 0; round < 200_000; round++)
        {
            var changed = text;
            for (var edits = random.Next(1, 3); edits > 0; edits--)
            {
                var at = random.Next(changed.Length);
                changed = changed.Remove(at, Math.Min(random.Next(3), changed.Length - at)).Insert(at, Pieces[random.Next(Pieces.Length)]);
            }

            reused.Parse(Encoding.UTF8.GetBytes(text));
            var fresh = TokensOf(new(), changed);

            Assert.Equal(fresh, TokensOf(reused, changed));
            (text, valid) = (fresh.Length > 0 && round % 20 > 0 ? changed : Event, valid + Math.Sign(fresh.Length));
        }

        Assert.InRange(valid, 20_000, 180_000);
    }

    private static string TokensOf(JsonIndex index, string json) => index.Parse(Encoding.UTF8.GetBytes(json)).IsMissing
        ? ""
        : string.Concat(Enumerable.Range(0, index[0].Next).Select(at => index[at]).Select(token => (token.Type, token.Start, token.End, token.Next, token.NameBits, token.IsEscaped)));
}
