using System.Buffers;
using System.Text;

namespace Citations.Core.Tests.Records;

/// <summary>What an exchange keeps of its question and its sources.</summary>
public class TranscriptTests
{
    private const string Rule = "Answer from the sources, and cite them like this: [1].";
    private const string Lines = "[1] Descaling\nDescale the kettle once a month.\n\n[2] Warranty\nIt lasts two years.";
    private const string Tags = """<source id="1">Descale it once a month.</source><source id="2">It lasts two years.</source>""";
    private const string Listed = $"{Rule}\n\nSources:\n{Lines}";
    private const string Earlier = """{"role":"user","content":"Hi"},{"role":"assistant","content":"Hello"}""";

    [Theory]
    [InlineData($"{Listed}\n\n%", "How long is it covered?")]
    [InlineData($"{Listed}\n\n%", "Tell me about the warranty.")]
    [InlineData($"{Listed}\n\n%", "I bought it in May.\n\nIs it covered?")]
    [InlineData($"{Listed}\n\nQuestion: %\nAnswer:", "How long is it covered?")]
    [InlineData($"{Listed}\n\nQuestion: %", "I bought it in May.\n\nIs it covered?")]
    [InlineData($"{Listed}\n\nQuestion: %", "I bought it in May.\nPlease answer whether it is covered.")]
    [InlineData($"{Listed}\n\n## Question\n%\n\nCite each source as [1].", "Describe the warranty.")]
    [InlineData($"<user_query>%</user_query>\n\n{Listed}", "How long is it covered?")]
    [InlineData($"{Listed}\n\n<user_query>%</user_query>", "Is a < b here?")]
    [InlineData($"{Rule}\n\n[1] It lasts two years.\n\nQuestion: %", "How long is it covered?")]
    [InlineData($"%\n\n{Tags}", "How long is it covered?")]
    [InlineData($"{Rule}\n\n%\n\n{Tags}", "How long is it covered?")]
    [InlineData($"%\n\nSources:\n{Lines}\n\nKeep your receipt.", "How long is it covered?")]
    [InlineData($"{Rule}\n\nSources:\n[1] It lasts two years.\n\n%", "Describe the warranty.")]
    [InlineData($"{Listed}\n\nQuestion: %\n\nAnswer:", "Please explain this:\n```\nif (a) {\n}\n```")]
    [InlineData($"{Listed}\n%", "How long is it covered?")]
    [InlineData($"{Rule}\n%\n\n{Tags}", "Describe the warranty.")]
    [InlineData($"{Rule} Example:\n<question>When?</question>\n\nQuestion: %\n\n{Tags}", "How long is it covered?")]
    [InlineData("%", "Why is it slow? The docs say that it is not.\n\nQuery:\nSELECT 1")]
    [InlineData($"%\n\nContext:\n{Tags}\n\n{Rule}\n\nAnswer:", "Describe the warranty.")]
    [InlineData($"<documents>\n{Tags}\n</documents>\n\n%", "How long is it covered?")]
    [InlineData($"# Task\n{Rule}\n\n- Be brief.\n\n<context>\n{Tags}\n</context>\n%", "Describe the warranty.")]
    [InlineData("Citation Marker: ⟦cite¦a⟧\nTitle: Warranty\n\n[L1] It lasts two years.\n\n%", "How long is it covered?")]
    [InlineData($$"""
        {"task":"{{Rule}}","question":"%",
         "sources":[{"id":1,"text":"Descale the kettle once a month."},{"id":2,"text":"It lasts two years."}]}
        """, "How long?")]
    [InlineData($"{Tags}\n\n%", "How long is it covered? Please cite your sources.")]
    [InlineData($"{Tags}\n\n%", "Explain the citation format of the manual.")]
    [InlineData($"%\n\n{Tags}", "Compare the warranties in these documents:")]
    [InlineData($"{Rule}\n\n{Tags}\n\nQuestion: %", "How long is it covered? Cite sources like [1].\nThanks")]
    [InlineData($"{Rule}\n\n{Tags}\n\n%", "```python\nprint(1)\n```\nWhy does it fail?")]
    [InlineData($"Be brief.\n{Tags}\n<question>\n%\n</question>", "How long is it covered?")]
    [InlineData($"Be brief.\n<question>\n%\n</question>\n{Tags}", "How long is it covered?")]
    [InlineData("Use these notes.\n\nIt lasts two years.\n\nQuestion: %\nShort answer:", "How long is it covered?")]
    [InlineData("%", "My kettle leaks.\nQuestion: is that covered?")]
    [InlineData("%", "How do I cite a source like [1]?\n\nThanks:")]
    public void Question_is_the_users_own_words(string template, string asked)
    {
        var message = $$"""{"role":"user","content":[{"type":"text","text":{{Wire.Quote(template.Replace("%", asked))}}}]}""";

        var summary = Summarize($$"""{"messages":[{{Earlier}},{{message}},{"role":"tool","content":"Sunny"}]}""");

        Assert.Equal(asked, summary.Question);
    }

    [Theory]
    [InlineData("I bought it in May.", "Is it covered?")]
    [InlineData("You are the shop's helper.", "Describe the warranty.")]
    [InlineData("Question: When does the ferry sail?\nAnswer: At noon.", "Is it covered?")]
    public void Words_on_both_sides_of_the_sources_are_kept(string before, string after)
    {
        var message = Wire.Quote($"{before}\n\n<context>\n{Tags}\n</context>\n\n{Rule}\n\n{after}");

        var summary = Summarize($$"""{"messages":[{"role":"user","content":{{message}}}]}""");

        Assert.Equal($"{before}\n\n…\n\n{after}", summary.Question);
    }

    [Theory]
    [InlineData("Not sure? Say so.")]
    [InlineData("User: Do you ship to Spain?\nAssistant: Yes.")]
    public void Question_mark_before_a_list_does_not_hide_the_words_after_it(string before)
    {
        var message = Wire.Quote($"{before}\n\n{Listed}\n\nDescribe the warranty.");

        var summary = Summarize($$"""{"messages":[{"role":"user","content":{{message}}}]}""");

        Assert.Equal($"{before}\n\n…\n\nDescribe the warranty.", summary.Question);
    }

    [Fact]
    public void Words_that_may_end_a_source_do_not_replace_the_message_before_them()
    {
        var sources = Wire.Quote($"{Listed}\nNeed more help?");

        var summary = Summarize($$"""{"messages":[{{Earlier}},{"role":"user","content":"Why?"},{"role":"user","content":{{sources}}}]}""");

        Assert.Equal("Why?\n\n…\n\nNeed more help?", summary.Question);
    }

    [Theory]
    [InlineData("""{"role":"system","content":TAGS},{"role":"user","content":"Sum up, citing sources."}""", "Sum up, citing sources.")]
    [InlineData("""{"role":"user","content":TAGS},{"role":"user","content":"Sum up, citing sources."}""", "Sum up, citing sources.")]
    [InlineData("""{"role":"system","content":"It is Monday."},{"role":"user","content":[{"type":"image_url"}]}""", null)]
    [InlineData("""
        {"role":"user","content":"Why?"},{"role":"assistant","content":"Let me look."},
        {"role":"user","content":[{"type":"tool_result"},{"type":"text","text":"Do cite, as in [1]."}]}
        """, "Why?")]
    [InlineData("""{"role":"user","content":[{"type":"image_url","image_url":{"url":"data:,"}}]}""", null)]
    [InlineData("""{"role":"user","content":"Why?"},{"role":"user","content":TAGS}""", "Why?")]
    [InlineData("""{"role":"user","content":"Why?"},{"role":"assistant","content":"Wait."},{"role":"user","content":TAGS}""", "Why?")]
    [InlineData("""{"role":"user","content":"Why?"},{"role":"tool"},{"role":"user","content":"Do cite, as in [1]."}""", "Why?")]
    [InlineData("""{"role":"user","content":"Why?"},{"role":"tool"},{"role":"user","content":[{"type":"image_url"}]}""", "Why?")]
    [InlineData("""{"role":"user","content":"Please cite your sources."}""", "Please cite your sources.")]
    [InlineData("""{"role":"user","content":"Why?"},{"role":"assistant"},{"role":"user","content":[{"type":"tool_result"},{}]}""", "Why?")]
    public void Question_is_in_the_last_message_that_is_the_users_own(string turns, string? asked)
    {
        var summary = Summarize($$"""{"messages":[{{Earlier}},{{turns.Replace("TAGS", Wire.Quote(Tags))}}]}""");

        Assert.Equal(asked, summary.Question);
    }

    [Theory]
    [InlineData("Let me look that up.", null)]
    [InlineData("It lasts two years [2]. Let me look further.", 2)]
    public void Turn_that_calls_a_tool_has_had_sources_only_if_it_cites(string text, int? sources)
    {
        var call = ChatWire.Chunk("""{"tool_calls":[{"index":0,"id":"t","function":{"name":"f"}}]}""");

        var summary = Summarize(Wire.Chat.Request(Listed), ChatWire.Say(text) + call + ChatWire.End);

        Assert.Equal((sources, text), (summary.Sources?.Count, summary.Answer));
        Assert.Empty(summary.Notes!);
    }

    private static ExchangeSummary Summarize(string request, string? response = null)
    {
        using var exchange = new Exchange(new(), new() { Path = Wire.Chat.Path }, Encoding.UTF8.GetBytes(request), _ => { });
        var output = new ArrayBufferWriter<byte>();
        exchange.Push(Encoding.UTF8.GetBytes(response ?? Wire.Chat.Stream("Two years.")), output);
        exchange.Finish(output);
        var summary = new ExchangeSummary { Id = "", StartedAt = default, EndedAt = default, Outcome = default, Notes = exchange.Notes };
        return exchange.Status.AddDetails(summary, withTranscript: true);
    }
}
