using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Citations.Core.Markdown;
using Citations.Core.Markers.Syntaxes;

namespace Citations.Core.Markers;

/// <summary>A route's marker settings, worked out once into what the scanner looks for.</summary>
internal sealed class MarkerGrammar
{
    private static readonly ConditionalWeakTable<MarkerOptions, MarkerGrammar> Known = [];

    // Each request can have a grammar of its own, but the characters come from the settings alone, so there are few sets of them.
    private readonly ConcurrentDictionary<string, SearchValues<char>> _triggerSets;

    private MarkerGrammar(MarkerOptions options, Syntax[] syntaxes, MarkerGrammar? ofRoute = null)
    {
        Options = options;
        Delimiters = ofRoute?.Delimiters ?? Delimiters.Of(options);
        _triggerSets = ofRoute?._triggerSets ?? [];
        Syntaxes = syntaxes;

        // A marker of an unknown family is followed from its separator to its end.
        var openers = string.Concat(Syntaxes.Select(syntax => syntax.Openers));
        var triggers = $"{MarkdownContext.Triggers}{JsonContext.Trigger}{openers}{options.Separator[0]}{options.End[0]}";
        Triggers = _triggerSets.GetOrAdd(triggers, static characters => SearchValues.Create(characters));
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
    public MarkerGrammar With(List<Syntax> own) => own.Count == 0 ? this : new(Options, [.. own, .. Syntaxes], ofRoute: this);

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
