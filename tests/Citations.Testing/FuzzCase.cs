using System.Text;
using Citations.Core.Settings;

namespace Citations.Testing;

/// <summary>
/// What must hold for any bytes at all. An input is three letters that choose the dialect, the mode and the form,
/// then a request, a zero byte and a response.
/// </summary>
public static class FuzzCase
{
    /// <summary>The response is the body itself.</summary>
    public const char Raw = 'a';

    /// <summary>The response is the answer's text, with <c>|</c> between its deltas, so that every change reaches the marker scanner.</summary>
    public const char Deltas = 'b';

    /// <summary>As <see cref="Raw"/>, with the request prepared.</summary>
    public const char Prepared = 'c';

    /// <summary>As <see cref="Deltas"/>, but the request is the prompt's text, so that every change reaches the search for sources.</summary>
    public const char Prompt = 'd';

    /// <summary>As <see cref="Prompt"/>, with the application's markers edited, and templates for both.</summary>
    public const char EditedPrompt = 'e';

    /// <summary>The response is the lines that <see cref="AwsFrames.Of"/> takes, so that every change gets past the checksums.</summary>
    public const char Framed = 'f';

    private static readonly SourceOptions SourceForms = new() { Forms = ["~ {id} ({title}) ~\n{text}"] };
    private static readonly MarkerOptions Edited = new() { Inferred = InferredMarkers.Edit, Forms = ["(see {id})", "<q {id}>{quote}</q>"] };

    public static byte[] Write(Wire wire, CitationMode mode, char form, string request, string response) =>
    [
        (byte)('a' + Wire.All.Index().Single(pair => pair.Item == wire).Index),
        (byte)('a' + (int)mode),
        .. Encoding.UTF8.GetBytes(Wire.Marked($"{form}{request}\0")),
        .. form == Raw ? wire.Bytes(Wire.Marked(response)) : Encoding.UTF8.GetBytes(Wire.Marked(response)),
    ];

    public static void Check(byte[] input)
    {
        if (input.Length < 3)
        {
            return;
        }

        int Choice(int position, int count) => (byte)(input[position] - 'a') % count;
        var (wire, form, split) = (Wire.All[Choice(0, Wire.All.Count)], 'a' + Choice(2, 6), Math.Max(2, Array.IndexOf(input, (byte)0, 3)));
        var options = new CitationOptions { Mode = (CitationMode)Choice(1, 4), Prepare = new() { Documents = form == Prepared, Instructions = form == Prepared } };
        var (request, response) = (input[3..Math.Max(3, split)], input[(split + 1)..]);
        options = form == EditedPrompt ? options with { Markers = Edited, Sources = SourceForms } : options;
        request = form is Prompt or EditedPrompt ? Encoding.UTF8.GetBytes(wire.Request(Encoding.UTF8.GetString(request))) : request;
        Replay Run(params IEnumerable<byte[]> reads) => Replay.Of(wire.Dialect, wire.Path, options, reads, request);

        var deltas = form is Deltas or Prompt or EditedPrompt ? Encoding.UTF8.GetString(response).Split('|') : null;
        var body = deltas is not null ? wire.Bytes(wire.Stream(deltas)) : form == Framed ? AwsFrames.Of(Encoding.UTF8.GetString(response)) : response;
        var (whole, cut) = (Run(body), Run(Replay.Cut(body, new(input.Length), 23)));

        Require(options.Mode != CitationMode.Observe || whole.Output.SequenceEqual(body), "observe changed the bytes");
        Require(whole.Output.SequenceEqual(cut.Output) && whole.Facts.SequenceEqual(cut.Facts), "the result depends on where the bytes were cut");
        Require(whole.Output.Length <= 4096 + 200L * (body.Length + request.Length), "the output is out of all proportion");
        Require(form != Framed || AwsFrames.Split(whole.Output).Count >= AwsFrames.Split(body).Count, "a frame was lost");
        if (deltas is not null)
        {
            var joined = Run(wire.Bytes(wire.Stream(string.Concat(deltas))));
            Require(whole.Text == joined.Text && whole.Facts.SequenceEqual(joined.Facts), "the result depends on where the tokens were cut");
        }
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
