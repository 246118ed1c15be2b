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
        Triggers = SearchValues.Create($"{MarkdownContext.Triggers}(【{options.Start[0]}");
    }

    public MarkerOptions Options { get; }

    /// <summary>In the order in which they are tried.</summary>
    public MarkerSyntax[] Syntaxes { get; }

    /// <summary>The characters that can start a marker or change the Markdown context. All others are skipped in bulk.</summary>
    public SearchValues<char> Triggers { get; }

    public static MarkerGrammar For(MarkerOptions options) => Known.GetValue(options, static options => new(options));
}
