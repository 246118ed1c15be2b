namespace Citations.Core.Requests;

/// <summary>What a model's name brings with it. Routers take the same names in every dialect.</summary>
internal static class ModelNames
{
    // Venice takes its options after the name, as in "name:enable_web_search=on".
    private static readonly string[] SignsOfSearch =
        ["search", ":online", "sonar", "groq/compound", "compound-beta", "compound-mini", "perplexity/"];

    private static readonly string[] SignsOfPreset = ["@preset/", "character_slug=", ":prompt/"];

    /// <summary>Some models search without being asked.</summary>
    public static bool Searches(string? model) => HasAny(model, SignsOfSearch);

    public static Concealment? Conceals(string? model) =>
        HasAny(model, SignsOfPreset) ? Concealment.StoredHistory : Searches(model) ? Concealment.HostedTool : null;

    // "NousResearch" is a publisher, and "deep-research" a model that searches.
    private static bool HasAny(string? model, string[] signs)
    {
        var name = model?.Replace("deep-research", "search", StringComparison.OrdinalIgnoreCase)
            .Replace("research", "", StringComparison.OrdinalIgnoreCase);
        return name is not null && Array.Exists(signs, sign => name.Contains(sign, StringComparison.OrdinalIgnoreCase));
    }
}
