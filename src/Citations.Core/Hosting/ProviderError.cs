namespace Citations.Core.Hosting;

/// <summary>An error of the gateway's own, to be written as the provider would write it.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Code">A stable name for the cause.</param>
/// <param name="Message">The cause and the way out.</param>
/// <param name="Parameter">The part of the request that is at fault.</param>
internal sealed record ProviderError(int Status, string Code, string Message, string? Parameter = null)
{
    public static ProviderError OutOfMemory { get; } =
        new(429, "memory_cap", "The gateway has no memory free to prepare this request. Try again shortly.");

    /// <summary>AWS's name for an error that only its callers get, whichever API they call.</summary>
    public string? AwsType { get; init; }

    public string ToAwsJson() => new JsonFields().Add("message", Message).ToString();

    /// <summary>OpenAI's shape, which most other providers share.</summary>
    public string ToOpenAIJson()
    {
        var type = Status == 429 ? "rate_limit_error" : Status >= 500 ? "server_error" : "invalid_request_error";
        var error = new JsonFields().Add("message", Message).Add("type", type).Add("param", Parameter).Add("code", Code);
        return new JsonFields().Add("error", error).ToString();
    }
}
