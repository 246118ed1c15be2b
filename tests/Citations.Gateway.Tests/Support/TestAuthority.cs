using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Citations.Gateway.Tests.Support;

/// <summary>A root and an intermediate, which issue certificates as a public authority does.</summary>
internal sealed class TestAuthority
{
    private static readonly DateTimeOffset Start = DateTimeOffset.UtcNow.AddDays(-1);

    private readonly X509Certificate2 _root = Create(issuer: null, new X509BasicConstraintsExtension(true, false, 0, true));

    public TestAuthority() => Intermediate = Create(_root, new X509BasicConstraintsExtension(true, false, 0, true));

    public string RootPem => _root.ExportCertificatePem();

    public X509Certificate2 Intermediate { get; }

    /// <summary>A server's certificate with its chain. With a URL for the intermediate, the chain leaves that out.</summary>
    public SslStreamCertificateContext Issue(string host = "localhost", bool isForServers = true, string? intermediateUrl = null)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(host);
        X509Extension[] extensions = [names.Build(), new X509EnhancedKeyUsageExtension([new Oid(isForServers ? "1.3.6.1.5.5.7.3.1" : "1.3.6.1.5.5.7.3.2")], false)];
        return intermediateUrl is null
            ? SslStreamCertificateContext.Create(Create(Intermediate, extensions), [Intermediate, _root], offline: true)
            : SslStreamCertificateContext.Create(Create(Intermediate, [.. extensions, new X509AuthorityInformationAccessExtension(null, [intermediateUrl])]), [], offline: true);
    }

    private static X509Certificate2 Create(X509Certificate2? issuer, params X509Extension[] extensions)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={Guid.NewGuid()}", key, HashAlgorithmName.SHA256);
        Array.ForEach(extensions, request.CertificateExtensions.Add);
        return issuer is null ? request.CreateSelfSigned(Start, Start.AddDays(2)) : request.Create(issuer, Start, Start.AddDays(2), [1]).CopyWithPrivateKey(key);
    }
}
