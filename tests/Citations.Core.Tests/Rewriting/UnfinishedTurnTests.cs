namespace Citations.Core.Tests.Rewriting;

/// <summary>A turn that the model carries on from gets no footer.</summary>
public class UnfinishedTurnTests
{
    private const string Text = "Fern.⟦cite¦b⟧";
    private const string ChatCall = """ "tool_calls":[{"index":0,"id":"t","function":{"name":"f"}}]""";

    private static readonly string AnthropicText = AnthropicWire.Start + AnthropicWire.Block(0, Text);
    private static readonly string ServerCall = AnthropicWire.Open(1, """{"type":"server_tool_use"}""") + AnthropicWire.Stop(1);

    public static TheoryData<string, string> Turns =>
    [
        ("anthropic", AnthropicText + AnthropicWire.End.Replace("end_turn", "pause_turn")),
        ("anthropic", AnthropicText + ServerCall + AnthropicWire.End.Replace("end_turn", "pause_turn")),
        ("anthropic", AnthropicText + ServerCall + AnthropicWire.Open(2, """{"type":"tool_use"}""") + AnthropicWire.Stop(2) + AnthropicWire.End),
        ("anthropic", Wire.Anthropic.Plain(Text).Replace("end_turn", "pause_turn")),
        ("openai-chat", ChatWire.Say(Text) + ChatWire.Chunk($"{{{ChatCall}}}") + ChatWire.End),
        ("openai-chat", Wire.Chat.Plain(Text).Replace("\"annotations\":[]", ChatCall)),
        ("openai-responses", WithResponsesCall(Wire.Responses.Stream(Text))),
        ("openai-responses", WithResponsesCall(Wire.Responses.Plain(Text))),
        ("openai-responses", WithResponsesCall(Wire.Responses.Plain(Text)).Replace("function_call", "shell_call")),
        ("gemini", Wire.Gemini.Stream(Text).Replace("STOP", "CONTINUATION")),
        ("gemini", GeminiWire.Chunk(GeminiWire.Piece(Text) + """,{"functionCall":{"name":"f"}}""", ",\"finishReason\":\"STOP\"")),
        ("cohere", Wire.Cohere.Stream(Text).Replace("COMPLETE", "TOOL_CALL")),
        ("cohere", Wire.Cohere.Plain(Text).Replace("COMPLETE", "TOOL_CALL")),
        ("gemini-interactions", Wire.Interactions.Stream(Text).Replace("\"completed", "\"requires_action")),
        ("gemini-interactions", Wire.Interactions.Plain(Text).Replace("\"completed", "\"requires_action")),
        ("bedrock-converse", Wire.Converse.Stream(Text).Replace("end_turn", "tool_use")),
        ("bedrock-converse", ConverseWire.Message(ConverseWire.TextBlock(Text), """{"toolUse":{"name":"f"}}""")),
        ("ollama", OllamaWire.Say(Text) + OllamaWire.Line(OllamaWire.Message("", ""","tool_calls":[{}]""")) + OllamaWire.End),
    ];

    [Theory, MemberData(nameof(Turns))]
    public void Citation_is_shown_and_recorded_without_a_footer(string dialect, string response)
    {
        var wire = Wire.For(dialect);

        var replay = Replay.Of(wire, CitationMode.Links, response, wire.Request(Wire.Declare("b", "Ferns")));

        Assert.Equal(["Fern.[1]"], replay.Client.Parts);
        Assert.Single(replay.Records);
    }

    private static string WithResponsesCall(string response) => response.Replace("}],\"usage\"", "},{\"type\":\"function_call\"}],\"usage\"");
}
