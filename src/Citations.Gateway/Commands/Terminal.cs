using System.Collections;
using System.Runtime.InteropServices;
using System.Text;

namespace Citations.Gateway.Commands;

/// <summary>A command's surroundings, so that tests can run commands in their own process.</summary>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Environment">The variables.</param>
/// <param name="ListenForStop">Takes over Ctrl+C and SIGTERM, and returns a task that completes on the first.</param>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error, IReadOnlyDictionary<string, string> Environment, Func<Task> ListenForStop)
{
    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var variables = System.Environment.GetEnvironmentVariables().Cast<DictionaryEntry>().ToDictionary(entry => (string)entry.Key, entry => (string?)entry.Value ?? "");
        return new(Console.OpenStandardInput(), Console.Out, Console.Error, variables, WaitForSignalAsync);
    }

    private static async Task WaitForSignalAsync()
    {
        var signalled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

        // Only the first signal is caught, so a second one ends the process at once.
        void OnSignal(PosixSignalContext signal) => signal.Cancel = signalled.TrySetResult();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        await signalled.Task;
    }
}
