using Citations.Core.Hosting;

namespace Citations.Yarp.Signing;

/// <summary>Why a route with <c>aws</c> refuses a request, under the names that AWS's SDKs know. None repeats anything from it.</summary>
internal static class SignatureErrors
{
    public const string UnsignedRoute =
        "The request has an AWS signature, which covers the gateway's address and so does not hold at the upstream. "
        + "Give the route aws keys, or use a Bedrock API key.";

    private const string Invalid = "InvalidSignatureException";

    public static ProviderError Missing { get; } = Refusal(
        "MissingAuthenticationTokenException",
        "This route of the gateway takes only requests that are signed with its AWS keys. An API key needs a route without aws.");

    public static ProviderError Incomplete { get; } = Refusal(
        "IncompleteSignatureException",
        "The gateway needs an Authorization header with Credential, SignedHeaders and Signature, which signs the host and x-amz-date.");

    public static ProviderError OtherKey { get; } =
        Refusal("UnrecognizedClientException", "The request is signed with another access key than this route of the gateway has.");

    public static ProviderError OtherScope { get; } =
        Refusal(Invalid, "The request is signed for another region or service than this route of the gateway has.");

    public static ProviderError Stale { get; } =
        Refusal(Invalid, "Signature expired: the request's time is more than 5 minutes from the gateway's.");

    public static ProviderError OtherBody { get; } =
        Refusal(Invalid, "The request's x-amz-content-sha256 is not the hash of its body. The gateway takes no unsigned or streamed body.");

    public static ProviderError Wrong { get; } = Refusal(
        Invalid,
        "The signature that the gateway calculated does not match the request's. Check the secret key, and that nothing on the way changes the host or the path.");

    private static ProviderError Refusal(string type, string message) => new(403, "bad_signature", message) { AwsType = type };
}
