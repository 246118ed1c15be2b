using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Citations.Yarp.Signing;

namespace Citations.Yarp.Tests;

/// <summary>The keys are made up. The Node tests check the same against AWS's own signer.</summary>
public class SigningTests
{
    private const string Target = "/model/arn%3Aaws%3Abedrock%2Fprofile/converse?b=2&a=x%20y";
    private const string Body = """{"messages":[]}""";

    private static readonly string[] Keys = ["Aws.Region=us-east-1", "Aws.AccessKeyId=AKIDMADEUP", "Aws.SecretAccessKey=made-up-secret"];

    private static readonly Dictionary<string, (Caller Caller, string Type)> Refused = new()
    {
        ["another secret"] = (new() { Secret = "guess" }, "InvalidSignatureException"),
        ["another secret and no declared hash"] = (new() { Secret = "guess", DeclaresHash = false }, "InvalidSignatureException"),
        ["another key"] = (new() { KeyId = "AKIDOTHER" }, "UnrecognizedClientException"),
        ["another region"] = (new() { Region = "eu-west-1" }, "InvalidSignatureException"),
        ["another service"] = (new() { Service = "s3" }, "InvalidSignatureException"),
        ["an old time"] = (new() { Skew = TimeSpan.FromMinutes(-6) }, "InvalidSignatureException"),
        ["a time to come"] = (new() { Skew = TimeSpan.FromMinutes(6) }, "InvalidSignatureException"),
        ["an unsigned body"] = (new() { BodyHash = "UNSIGNED-PAYLOAD" }, "InvalidSignatureException"),
        ["another body"] = (new() { Then = request => request.Content = new StringContent("{}") }, "InvalidSignatureException"),
        ["another body and no declared hash"] = (new() { DeclaresHash = false, Then = request => request.Content = new StringContent("{}") }, "InvalidSignatureException"),
        ["another path"] = (new() { Then = request => request.RequestUri = new("/model/other/converse?b=2&a=x%20y", UriKind.Relative) }, "InvalidSignatureException"),
        ["another query"] = (new() { Then = request => request.RequestUri = new(Target + "&c", UriKind.Relative) }, "InvalidSignatureException"),
        ["another method"] = (new() { Then = request => request.Method = HttpMethod.Put }, "InvalidSignatureException"),
        ["no time"] = (new() { Then = request => request.Headers.Remove("x-amz-date") }, "IncompleteSignatureException"),
        ["no signature"] = (new() { Then = request => request.Headers.Remove("Authorization") }, "MissingAuthenticationTokenException"),
        ["an API key"] = (new() { Then = request => request.Headers.Authorization = new("Bearer", "key") }, "MissingAuthenticationTokenException"),
    };

    public static TheoryData<string> Faults => [.. Refused.Keys];

    [Fact]
    public void Signature_is_that_of_AWSs_published_example()
    {
        var signature = new Signature("20150830T123600Z", "us-east-1", "service").Of(
            "wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY", "GET", "/", [("host", ["example.amazonaws.com"]), ("x-amz-date", ["20150830T123600Z"])], Signature.HashOf([]));

        Assert.Equal("5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31", signature);
    }

    [Theory]
    [InlineData("POST", Target, true)]
    [InlineData("POST", Target, false)]
    [InlineData("POST", "/model/amazon.titan-embed-text-v2:0/invoke", true)]
    [InlineData("GET", "/async-invoke", false)]
    public async Task True_signature_is_replaced_by_one_for_the_upstream_on_every_attempt(string method, string target, bool declaresHash)
    {
        await using var proxy = await ProxyFixture.StartAsync([.. Keys, "Aws.SessionToken=made-up-token", "Retry.Statuses=503", "Retry.Delay=1ms"]);
        var body = method == "GET" ? "" : Body;
        var sending = StreamingClient.SendAsync(proxy.Http, new Caller { DeclaresHash = declaresHash }.Sign(proxy, method, target, body));

        foreach (var status in new[] { 503, 200 })
        {
            var call = await proxy.Upstream.NextAsync();

            Assert.Equal((target, body, "made-up-token"), (call.Target, call.BodyText, call.Headers["x-amz-security-token"]));
            AssertSigned(call, new Uri(proxy.Upstream.Url).Authority);
            await call.RespondAsync("{}", status, "application/json");
        }

        Assert.Equal(HttpStatusCode.OK, (await sending).Response.StatusCode);
    }

    [Fact]
    public async Task Prepared_body_is_the_one_that_is_signed()
    {
        await using var proxy = await ProxyFixture.StartAsync([.. Keys, "Prepare.EnableCitations=true"]);
        _ = StreamingClient.SendAsync(proxy.Http, new Caller().Sign(proxy, "POST", "/model/us.anthropic.claude/invoke", Documents.Request(Documents.Text("Tea."))));

        var call = await proxy.Upstream.NextAsync();

        Assert.Contains("\"citations\":{\"enabled\":true}", call.BodyText);
        AssertSigned(call, new Uri(proxy.Upstream.Url).Authority);
    }

    [Theory, MemberData(nameof(Faults))]
    public async Task Request_is_refused_and_never_sent_on_if_it_has(string fault)
    {
        await using var proxy = await ProxyFixture.StartAsync(Keys);

        var client = await (await StreamingClient.SendAsync(proxy.Http, Refused[fault].Caller.Sign(proxy, "POST", Target, Body))).ReadToEndAsync();

        Assert.Equal((HttpStatusCode.Forbidden, Refused[fault].Type), (client.Response.StatusCode, client.Response.Headers.GetValues("x-amzn-ErrorType").Single()));
        Assert.NotEmpty((string)JsonNode.Parse(client.Text)!["message"]!);
        Assert.Equal((0, 1), (proxy.Upstream.Received, proxy.Sum("citations.errors", "bad_signature")));
    }

    [Fact]
    public async Task Body_that_is_too_large_to_check_is_refused()
    {
        await using var proxy = await ProxyFixture.StartAsync([.. Keys, "Limits.Inspection=1KB"]);

        var client = await StreamingClient.SendAsync(proxy.Http, new Caller().Sign(proxy, "POST", Target, new string(' ', 2000)));

        Assert.Equal((HttpStatusCode.RequestEntityTooLarge, 0), (client.Response.StatusCode, proxy.Upstream.Received));
    }

    [Theory]
    [InlineData("Bearer made-up", false)]
    [InlineData("AWS4-HMAC-SHA256 Credential=made-up", true)]
    public async Task Route_without_keys_passes_the_credential_and_notes_a_signature(string authorization, bool isNoted)
    {
        await using var proxy = await ProxyFixture.StartAsync("Mode=observe");
        var sending = proxy.SendAsync(Wire.Converse, request: null, ("Authorization", authorization));
        var call = await proxy.Upstream.NextAsync();

        await call.RespondAsync("{}", 403, "application/json");
        await (await sending).ReadToEndAsync();

        await Eventually.True(() => proxy.Journal.Exchanges.Count == 1);
        Assert.Equal(authorization, call.Headers["authorization"]);
        Assert.Equal(isNoted ? [SignatureErrors.UnsignedRoute] : [], proxy.Journal.Exchanges.Single().Notes ?? []);
    }

    private static void AssertSigned(UpstreamCall call, string host)
    {
        var names = call.Headers["authorization"].Split("SignedHeaders=")[1].Split(',')[0].Split(';');
        var signature = new Signature(call.Headers["x-amz-date"], "us-east-1", "bedrock");
        var expected = signature.Of("made-up-secret", call.Method, call.Target, [.. names.Select(name => (name, (IEnumerable<string?>)[call.Headers[name]]))], Signature.HashOf(call.Body));

        Assert.Equal(host, call.Headers["host"]);
        Assert.Superset(new HashSet<string> { "host", "x-amz-date" }, names.ToHashSet());
        Assert.Equal($"AWS4-HMAC-SHA256 Credential=AKIDMADEUP/{signature.Scope}, SignedHeaders={string.Join(';', names)}, Signature={expected}", call.Headers["authorization"]);
    }

    private sealed record Caller
    {
        public string KeyId { get; init; } = "AKIDMADEUP";

        public string Secret { get; init; } = "made-up-secret";

        public string Region { get; init; } = "us-east-1";

        public string Service { get; init; } = "bedrock";

        public TimeSpan Skew { get; init; }

        public string? BodyHash { get; init; }

        public bool DeclaresHash { get; init; } = true;

        public Action<HttpRequestMessage>? Then { get; init; }

        public HttpRequestMessage Sign(ProxyFixture proxy, string method, string target, string body)
        {
            var signature = new Signature((DateTime.UtcNow + Skew).ToString(Signature.TimeFormat, CultureInfo.InvariantCulture), Region, Service);
            var hash = BodyHash ?? Signature.HashOf(Encoding.UTF8.GetBytes(body));
            var value = signature.Of(Secret, method, target, [("host", [proxy.Http.BaseAddress!.Authority]), ("x-amz-date", [signature.Time])], hash);
            var authorization = $"AWS4-HMAC-SHA256 Credential={KeyId}/{signature.Scope}, SignedHeaders=host;x-amz-date, Signature={value}";
            var request = StreamingClient.Post(target, body, [("Authorization", authorization), ("x-amz-date", signature.Time), .. DeclaresHash ? [("x-amz-content-sha256", hash)] : Array.Empty<(string, string)>()]);
            (request.Method, request.Content) = (new(method), method == "GET" ? null : request.Content);
            Then?.Invoke(request);
            return request;
        }
    }
}
