namespace Citations.Testing;

/// <summary>What a judge's endpoint answers, and an exchange to ask it about.</summary>
public static class MockJudge
{
    public const string Warranty = "The warranty lasts two years from the day of sale.";

    public static string Request { get; } = Wire.Chat.Request(
        $"Cite the sources like this: [1].\n\nSource 1: Descale the kettle with citric acid once a month.\n\nSource 2: {Warranty}");

    public static string Completion(string content, string more = "") =>
        $$"""{"choices":[{"index":0,"message":{"role":"assistant","content":{{Wire.Quote(content)}}}{{more}}}]}""";

    public static Task SayAsync(this UpstreamCall call, string content, string more = "") =>
        call.RespondAsync(Completion(content, more), contentType: "application/json");
}
