using System.Buffers;
using System.CommandLine;
using System.Text;
using Citations.Core;
using Citations.Core.Exchanges;
using Citations.Core.Framing;
using Citations.Core.Records;
using Citations.Core.Requests;
using Citations.Core.Settings;
using Citations.Gateway.UserInput;

namespace Citations.Gateway.Commands;

internal sealed class ExtractCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _response = new("RESPONSE") { Description = "A saved response body, streamed or plain. \"-\" is standard input." };
    private readonly Option<string> _request = new("--request") { HelpName = "FILE", Description = "The request's body, for looking up and checking sources." };
    private readonly Option<string> _mode = new("--mode") { HelpName = "MODE", Description = "observe, strip, links or annotate. The default is observe." };
    private readonly Option<string> _inferred =
        new("--inferred") { HelpName = "WAY", Description = "record, edit or off: an application's own markers. The default is record." };
    private readonly Option<bool> _explain =
        new("--explain") { Description = "Say which source lists were found, and why each candidate marker was taken or left." };
    private readonly Option<string> _output = new("--output", "-o") { HelpName = "FILE", Description = "Where to write what a client would get." };
    private readonly RouteOptions _route;

    public ExtractCommand(Terminal terminal)
        : base("extract", "Runs a saved response through the engine, and prints its records as JSON lines.")
    {
        _terminal = terminal;
        _route = new(terminal, "Use a route's settings from this file.");
        Add(_response);
        Array.ForEach<Option>([_request, _mode, _inferred, _explain, _output, .. _route.All], Add);
        SetAction((arguments, _) => ExtractAsync(arguments));
    }

    private static byte[] ReadRequest(string? path)
    {
        var request = path is null ? [] : TextFile.RequireUtf8(TextFile.ReadUtf8(path), path);
        return path is null || new RequestBody(request).Root.IsObject ? request : throw new UserException($"{path}: this is not a JSON request body.");
    }

    /// <summary>Preparing the request needs the dialect first, and there is no path to tell it.</summary>
    private static string? DialectOf(byte[] response)
    {
        using var trial = new Exchange(new(), new(), request: default, onRecord: _ => { });
        trial.Push(response, new ArrayBufferWriter<byte>());
        trial.Finish(new ArrayBufferWriter<byte>());
        return trial.Status.Dialect;
    }

    private static void WriteOutput(string path, ReadOnlySpan<byte> bytes)
    {
        try
        {
            File.WriteAllBytes(path, bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UserException($"{path}: cannot write the output. {error.Message}", error);
        }
    }

    private async Task ExtractAsync(ParseResult arguments)
    {
        var (route, options) = await ReadOptionsAsync(arguments);
        var path = arguments.GetRequiredValue(_response);
        var name = path == "-" ? "standard input" : path;
        var saved = path == "-" ? await TextFile.ReadBytesAsync(_terminal.Input) : TextFile.ReadBytes(path);
        var isBinary = saved.Length >= AwsMessage.PreludeLength && AwsMessage.LengthIn(saved) is not null;
        var response = isBinary ? saved : TextFile.RequireUtf8(TextFile.ToUtf8(saved), name);
        List<CitationRecord> records = [];
        var client = new ArrayBufferWriter<byte>();
        options = options with { Dialect = options.Dialect ?? (options.Prepare.ChangesRequests ? DialectOf(response) : null) };
        using var exchange = new Exchange(options, new() { Route = route }, ReadRequest(arguments.GetValue(_request)), records.Add);
        if (exchange.Refusal is { } refusal)
        {
            throw new UserException($"{arguments.GetValue(_request)}: {refusal}");
        }

        exchange.Push(response, client);
        exchange.Finish(client);

        if (arguments.GetValue(_output) is { } output)
        {
            WriteOutput(output, client.WrittenSpan);
        }

        if (!exchange.Status.HasSeenJson && !isBinary)
        {
            var cause = response.Length == 0 ? "it is empty" : "nothing in it could be read";
            throw new UserException($"{name}: {cause}. Save the response's body alone: one JSON object, or its stream.");
        }

        records.ForEach(record => _terminal.Output.WriteLine(Encoding.UTF8.GetString(RecordJson.Serialize(record))));
        foreach (var (reason, count) in exchange.Unread)
        {
            await _terminal.Error.WriteLineAsync($"{name}: {count} passed through unread: {WireName.Of(reason)}");
        }

        foreach (var line in arguments.GetValue(_explain) ? exchange.Explain().Concat(exchange.Notes.Select(note => $"Note: {note}")) : [])
        {
            await _terminal.Error.WriteLineAsync(line);
        }
    }

    private async Task<(string? Route, CitationOptions Options)> ReadOptionsAsync(ParseResult arguments)
    {
        var (route, settings) = await _route.ReadAsync(arguments);
        var options = settings?.Options ?? new();
        var flags = new SettingsReader(new[] { _mode, _inferred }.ToDictionary(flag => flag.Name, flag => arguments.GetValue(flag) ?? ""));
        var inferred = flags.Choice(_inferred.Name, options.Markers.Inferred, CitationOptionsReader.InferredNoun);
        options = options with { Mode = flags.Choice(_mode.Name, options.Mode, "mode"), Markers = options.Markers with { Inferred = inferred } };
        return flags.Finish() is [var problem, ..] ? throw new UserException(problem.ToString()) : (route, options);
    }
}
