using System.Security.Cryptography.X509Certificates;

namespace Citations.Core.Settings;

/// <summary>How servers' certificates are checked. Fetching an intermediate that a server left out would block the thread that watches the sockets.</summary>
internal static class OfflineChain
{
    public static X509ChainPolicy Policy(X509RevocationMode revocation = X509RevocationMode.NoCheck) =>
        new() { DisableCertificateDownloads = true, RevocationMode = revocation };
}
