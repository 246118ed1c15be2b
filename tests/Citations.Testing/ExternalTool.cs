using System.Diagnostics;
using Xunit;

namespace Citations.Testing;

/// <summary>A program that some tests need. Without it they skip, unless <c>REQUIRE_TEST_TOOLS</c> is set, and then they fail.</summary>
public static class ExternalTool
{
    public static string Require(string name, params string[] moreFolders)
    {
        var folders = moreFolders.Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator));
        var found = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.False(found is null && Environment.GetEnvironmentVariable("REQUIRE_TEST_TOOLS") is not null, $"{name} is required, and is not installed.");
        Assert.SkipWhen(found is null, $"{name} is not installed.");
        return found!;
    }

    /// <summary>Runs a program to its end, and fails with its output unless it succeeds.</summary>
    public static async Task<string> RunAsync(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = Path.GetTempPath() })!;
        var output = string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{string.Join(' ', command)} exited with {process.ExitCode}: {output}");
    }
}
