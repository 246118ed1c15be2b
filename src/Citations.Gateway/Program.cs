using Citations.Gateway.Commands;
using Citations.Gateway.Hosting;

InlineSockets.TurnOnByDefault();
return await CommandLine.RunAsync(args, Terminal.OfProcess());
