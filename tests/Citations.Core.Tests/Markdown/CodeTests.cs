namespace Citations.Core.Tests.Markdown;

/// <summary>In each text, <c>[1]</c> is code and <c>[2]</c> is prose.</summary>
public class CodeTests
{
    [Theory]
    [InlineData("Example\n-------\n    first = cups[1]\n")]
    [InlineData("Example[2]\n=\n    cups[1]\n")]
    [InlineData("Tea\n* * *\n    cups[1]\n")]
    [InlineData("- Tea\n- - -\n    cups[1]\n")]
    [InlineData("  ## Tea[2]\n    cups[1]\n")]
    [InlineData("#\n\tcups[1]\n")]
    [InlineData("#tea\n    is no heading[2]\n")]
    [InlineData("> Tea\n===\n    is no heading[2]\n")]
    public void Indented_code_can_follow_any_block_but_a_paragraph(string text) => AssertOnlyProseIsEdited(text);

    [Theory]
    [InlineData("1. Pick a cup.\n   - Any will do.\n\n   Then run:\n\n       first = cups[1]\n")]
    [InlineData("- Tea\n  - Green\n\n      is prose[2]\n\n        cups[1]\n")]
    [InlineData("-     cups[1]\n\n  Pour.[2]\n")]
    [InlineData("> > Tea\n> >\n> >     cups[1]\n")]
    [InlineData("- > Tea\n  >\n  >     cups[1]\n")]
    [InlineData("Tea\n>     cups[1]\n")]
    [InlineData(">\t\tcups[1]\n")]
    [InlineData("-\tTea\n\n\tPour.[2]\n\n\t\tcups[1]\n")]
    [InlineData("10. Tea\nis lazy\n\n    and still in the item[2]\n")]
    [InlineData("It was in\n1999. No list.\n\n      cups[1]\n")]
    [InlineData("-\n\n    cups[1]\n")]
    [InlineData("-\n  Tea\n\n    is in the item[2]\n")]
    [InlineData("-   \n      cups[1]\n")]
    [InlineData("1.   Tea\n\n    2. cups[1]\n")]
    public void Indentation_counts_from_the_containers_of_a_line(string text) => AssertOnlyProseIsEdited(text);

    [Theory]
    [InlineData("~~~ py ``` ~~~\nfirst = cups[1]\n~~~\n")]
    [InlineData("```\n``` 1\ncups[1]\n```  \n")]
    [InlineData("   ```\n    ```\ncups[1]\n```\n")]
    [InlineData("```cups[1]``` is a span[2]\n")]
    [InlineData("``` ` ``` is a span[2]\n")]
    [InlineData("> ```\n> cups[1]\nOut of the quote[2]\n")]
    [InlineData("- ```\n  cups[1]\n- Next[2]\n")]
    [InlineData("> - ~~~\n>   cups[1]\n>\n>   cups[1]\n>   ~~~\n")]
    [InlineData("    ```\n    cups[1]\n")]
    [InlineData("Type ```\n```\ncups[1]\n```\n")]
    public void Fence_ends_at_its_closing_line_or_with_its_container(string text) => AssertOnlyProseIsEdited(text);

    [Theory]
    [InlineData("Use `a +\ncups[1]` here[2]\n")]
    [InlineData("Use `a\n2. cups[1]` here[2]\n")]
    [InlineData("> Use `a +\ncups[1]` here[2]\n")]
    [InlineData("A stray `\n> and `cups[1]`[2]\n")]
    [InlineData("# A stray `\nand `cups[1]`[2]\n")]
    [InlineData("A tick \\``cups[1]`[2]\n")]
    [InlineData("A tick \\\\\\` and `cups[1]`[2]\n")]
    public void Span_runs_over_the_lines_of_one_paragraph(string text) => AssertOnlyProseIsEdited(text);

    [Theory]
    [InlineData("<pre>\n\ncups[1]\n</pre>\n")]
    [InlineData("<SCRIPT\n  defer>\n\ncups[1]</script>\n")]
    [InlineData("<!-- Tea -->\n    cups[1]\n")]
    [InlineData("Use <code class=\"py\">cups[1]</code> here[2]\n")]
    [InlineData("Neither `<code>` nor \\<code> nor <preview> is code[2]\n")]
    public void Html_for_code_is_code(string text) => AssertOnlyProseIsEdited(text);

    [Theory]
    [InlineData("1. Run:\n   ```\ncups[1]\n\ncups[1]\n   ```\n2. Run:\n   ```py\ncups[1]\n   ```\n")]
    [InlineData("1. Run:\n        ~~~\n     cups[1]\n\n     cups[1]\n        ~~~\n2. Pour.[2]\n")]
    [InlineData("Run:\n    ~~~\n    cups[1]\nNever closed[2]\n")]
    public void Badly_indented_fence_is_code_as_it_was_meant(string text) => AssertOnlyProseIsEdited(text);

    [Fact]
    public void Text_that_a_badly_indented_fence_turns_into_code_is_left_too()
    {
        // To a renderer, each fence line here that was meant to close opens instead.
        const string Text = "1. Run:\n   ```\ncups[1]\n   ```\n2. Run[1]:\n   ```\ncups[1]\n   ```\nShown as code[1]";

        Assert.Equal(Text, StrippedAnswer.InDeltas(Text, new(1), longest: 1).Text);
    }

    [Theory]
    [InlineData("<think>\n```\n[1]</think>~~~\ncups[1]\n~~~\n")]
    [InlineData("\n<think>[1]</think>So[2] <think>[2]\n")]
    public void Answer_starts_anew_after_its_thinking(string text) => AssertOnlyProseIsEdited(text);

    [Theory]
    [InlineData("$$\nA[1] + b\n$$ So[2]")]
    [InlineData("$$A[1] + b$$[2] and $a + b[1] + c$[2]")]
    [InlineData("It costs $5[2] or $$[2] and $ACME rose[2] by $x$ points[2]")]
    [InlineData("Run `echo $name` to print it[2]. Use the $lookup stage[2]. It costs $1.5M[2].")]
    [InlineData("$$\na = b\n\nc = d\n$$\nThis is the law[2]\n$$ (moderate), open late[2]")]
    public void Formula_between_dollar_signs_is_left_and_a_price_is_not_one(string text) =>
        Assert.Equal(text.Replace("[2]", ""), StrippedAnswer.InDeltas(text, new(1), longest: 1).Text);

    [Theory]
    [InlineData("```⟦cite¦a⟧", "```")]
    [InlineData("``` ⟦cite¦a⟧ ⟦cite¦a⟧ ", "```   ")]
    [InlineData("```⟦cite¦a⟧ no end\n```", "``` no end\n```")]
    public void Marker_on_the_closing_line_does_not_keep_a_fence_open(string closing, string linked)
    {
        const string Link = "[[1]](https://a.test)";
        foreach (var (after, linkedAfter) in new[] { ("", ""), ("\n\nRinse.⟦cite¦a⟧", $"\n\nRinse.{Link}") })
        {
            var text = $"```sh\nboil\n{closing}{after}";
            foreach (var response in new[] { Wire.Chat.Plain(text), Wire.Chat.Stream(text.Select(character => $"{character}")) })
            {
                var replay = Replay.Of(Wire.Chat, CitationMode.Links, response, Wire.Chat.Request(Wire.Declare("a", "Tea", "https://a.test")));

                Assert.Equal($"```sh\nboil\n{linked}{linkedAfter}\n\nSources:\n- {Link} Tea", replay.Text);
            }
        }
    }

    [Theory]
    [InlineData("```python\n", "cups[1]\n```\nPour.[2]")]
    [InlineData("<think>\n", "Pour.[2]")]
    [InlineData("Hello", "```\n\ncups[1]\n```\nPour.[2]")]
    public void Answer_carries_on_only_a_fence_that_a_prefill_left_open(string prefill, string text)
    {
        var request = $$"""{"messages":[{"role":"assistant","content":{{Wire.Quote(prefill)}}}]}""";
        var stream = ChatWire.Say(text, ChatWire.SourceList("https://a.test", "https://b.test")) + ChatWire.End;

        Assert.Equal(text.Replace("[2]", ""), Replay.Of(Wire.Chat, CitationMode.Strip, stream, request).Text);
    }

    [Fact]
    public void Long_lines_and_runs_are_followed()
    {
        var (fence, filler) = (new string('`', 100), new string('x', 700));

        AssertOnlyProseIsEdited($"{fence}\n{fence[1..]}\ncups[1]\n{fence}\n");
        AssertOnlyProseIsEdited($"```{filler}[1]``` and <code>{filler}[1]</code>[2]\n");
        AssertOnlyProseIsEdited($"Tea\n{new string('-', 700)}\n    {filler}[1]\n");
    }

    private static void AssertOnlyProseIsEdited(string block)
    {
        var random = new Random(1);
        foreach (var lineEnd in new[] { "\n", "\r\n", "\r" })
        {
            var text = $"{block}\nThat is all.[2]".Replace("\n", lineEnd);
            var expected = text.Replace("[2]", "");
            foreach (var longest in new[] { 1, 5, 5000 })
            {
                var replay = StrippedAnswer.InDeltas(text, random, longest);

                Assert.Equal(expected, replay.Text);
                Assert.All(replay.Cited, record => Assert.Equal("[2]", record.Marker));
                Assert.Equal(expected, StrippedAnswer.InParts(text, random, longest));
            }
        }
    }
}
