using Citations.Gateway.Commands;
using Citations.Gateway.Proxy;

RuntimeSettings.Apply();
return await CommandLine.RunAsync(args, Terminal.OfProcess());
