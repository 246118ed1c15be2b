using System.Globalization;
using Citations.Core.Dialects;
using Citations.Core.Dialects.Shared;
using Citations.Core.Hosting;
using Citations.Core.Requests;

namespace Citations.Core.Exchanges;

/// <summary>What a host needs to know of the providers' APIs before it has an exchange.</summary>
internal static class ProviderApis
{
    /// <summary>Whether a POST to this path asks for an answer.</summary>
    public static bool IsAnswerPath(string path) =>
        DialectRegistry.For(name: null, path) is not null || BedrockPath.Of(path) is { InvokesTextModel: true };

    /// <summary>Whether a POST to this path is Bedrock's, and asks for something else, such as an embedding.</summary>
    public static bool IsOtherBedrockPath(string path) =>
        BedrockPath.Of(path) is { Operation: "invoke" or "count-tokens", InvokesTextModel: false };

    /// <summary>Null unless the request fetches a stored answer.</summary>
    public static Retrieval? RetrievalOf(string method, string? path, Func<string, string?> query)
    {
        var dialect = DialectRegistry.All.FirstOrDefault(dialect => dialect.Retrieves(method, path.AsSpan().TrimEnd('/')));
        if (dialect is null)
        {
            return null;
        }

        var after = dialect.ResumeParameter is { } name ? query(name) : null;
        var resumes = int.TryParse(after, NumberStyles.None, CultureInfo.InvariantCulture, out var sequenceNumber);
        return new(dialect.Name, dialect.ResumeParameter, resumes ? sequenceNumber : null);
    }

    /// <summary>A request that asks for no answer now, with the gateway's edits taken out of its earlier turns.</summary>
    public static ReadOnlyMemory<byte> Restore(ReadOnlyMemory<byte> request, CitationOptions options, AnswerMemory memory, MemoryBudget budget)
    {
        var restored = PreparedRequest.Of(request, dialect: null, options, memory, budget);
        restored.Original.Lease.End();
        return restored.Bytes;
    }

    /// <summary>An error body that the SDKs for this route and path understand.</summary>
    public static string WriteError(ProviderError error, CitationOptions options, string? path) =>
        error.AwsType is not null || BedrockPath.Of(path) is { Operation: "invoke" or "invoke-with-response-stream" }
            ? error.ToAwsJson()
            : DialectRegistry.For(options.Dialect, path)?.WriteError(error) ?? error.ToOpenAIJson();

    /// <summary>The name that AWS's SDKs look for in a header, or null if the request is not for AWS.</summary>
    public static string? AwsTypeOf(ProviderError error, CitationOptions options, string? path)
    {
        var isForAws = BedrockPath.Of(path) is not null || DialectRegistry.For(options.Dialect, path)?.Provider == Dialect.Bedrock;
        return error.AwsType ?? (!isForAws ? null : error.Status switch
        {
            429 => "ThrottlingException",
            >= 500 => "ServiceUnavailableException",
            _ => "ValidationException",
        });
    }
}
