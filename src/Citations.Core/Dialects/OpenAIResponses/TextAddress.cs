namespace Citations.Core.Dialects.OpenAIResponses;

/// <summary>Where an event says that its text is. Servers leave any of this out, or get it wrong.</summary>
internal readonly record struct TextAddress(int? Output, int? Content, JsonSlice ItemId)
{
    public (int? Output, int? Content) Indexes => (Output, Content);

    public static TextAddress Of(JsonSlice data) => new(data["output_index"].Int, data["content_index"].Int, data["item_id"]);
}

/// <summary>The kinds of snapshot. A stream repeats each text once in each.</summary>
internal enum Snapshot
{
    Text,
    Part,
    Item,
    Response,
}
