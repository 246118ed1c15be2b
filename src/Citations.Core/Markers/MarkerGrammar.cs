using System.Buffers;
using System.Runtime.CompilerServices;
using Citations.Core.Markdown;
using Citations.Core.Markers.Syntaxes;

namespace Citations.Core.Markers;

/// <summary>A route's marker settings, worked out once into what the scanner looks for.</summary>
internal sealed class MarkerGrammar
{
    private static readonly ConditionalWeakTable<MarkerOptions, MarkerGrammar> Known = [];

    private MarkerGrammar(MarkerOptions options, Syntax[] syntaxes)
    {
        Options = options;
        Delimiters = Delimiters.Of(options);
        Syntaxes = syntaxes;

        // A marker of an unknown family is followed from its separator to its end.
        var openers = string.Concat(Syntaxes.Select(syntax => syntax.Openers));
        Triggers = SearchValues.Create($"{MarkdownContext.Triggers}{JsonContext.Trigger}{openers}{options.Separator[0]}{options.End[0]}");
    }

    public MarkerOptions Options { get; }

    public Delimiters Delimiters { get; }

    /// <summary>In the order in which they are tried.</summary>
    public Syntax[] Syntaxes { get; }

    /// <summary>The characters that can start a marker or change the Markdown context. All others are skipped in bulk.</summary>
    public SearchValues<char> Triggers { get; }

    public static MarkerGrammar For(MarkerOptions options) => Known.GetValue(options, static options =>
        new(options, [.. options.Syntaxes.Where(Enum.IsDefined).Distinct().Order().Select(syntax => Create(syntax, options))]));

    /// <summary>The same with one request's own syntaxes, which are tried first.</summary>
    public MarkerGrammar With(List<Syntax> own) => own.Count == 0 ? this : new(Options, [.. own, .. Syntaxes]);

    private static Syntax Create(MarkerSyntax syntax, MarkerOptions options) => syntax switch
    {
        MarkerSyntax.Cite => new CiteSyntax(options),
        MarkerSyntax.NumberedLink => new NumberedLinkSyntax(),
        MarkerSyntax.HostLink => new HostLinkSyntax(),
        MarkerSyntax.Dagger => new DaggerSyntax(),
        MarkerSyntax.Bracket => new BracketSyntax(),
        _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
    };
}
