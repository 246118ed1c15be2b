using Citations.Gateway.Commands;

return await CommandLine.RunAsync(args, Terminal.OfProcess());
