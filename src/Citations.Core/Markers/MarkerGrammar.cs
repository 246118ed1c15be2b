using System.Buffers;
using System.Runtime.CompilerServices;
using Citations.Core.Settings;

namespace Citations.Core.Markers;

/// <summary>A route's marker settings, worked out once into what the scanner looks for.</summary>
internal sealed class MarkerGrammar
{
    private static readonly ConditionalWeakTable<MarkerOptions, MarkerGrammar> Known = [];

    private MarkerGrammar(MarkerOptions options)
    {
        Options = options;
        Syntaxes = [.. options.Syntaxes.Distinct().Order()];
        Delimiters = new(options.Start, options.Separator, options.End, options.IdPattern);
        SpelledOut = options.Start == "\ue200" ? new(@"\ue200", @"\ue202", @"\ue201", options.IdPattern, StringComparison.OrdinalIgnoreCase) : null;
        Triggers = SearchValues.Create($"{MarkdownContext.Triggers}(【\\{WordMarkers.BareDelimiters}{options.Start[0]}{options.Separator[0]}{options.End[0]}");
    }

    public MarkerOptions Options { get; }

    public Delimiters Delimiters { get; }

    /// <summary>The standard delimiters as six ASCII characters each, which some relays write. Null if the route has its own.</summary>
    public Delimiters? SpelledOut { get; }

    /// <summary>In the order in which they are tried.</summary>
    public MarkerSyntax[] Syntaxes { get; }

    /// <summary>The characters that can start a marker or change the Markdown context. All others are skipped in bulk.</summary>
    public SearchValues<char> Triggers { get; }

    public static MarkerGrammar For(MarkerOptions options) => Known.GetValue(options, static options => new(options));
}
