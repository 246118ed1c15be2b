using System.Text.RegularExpressions;

namespace Citations.Core.Markers;

/// <summary>One spelling of the three delimiters, and what an id between them looks like.</summary>
internal sealed record Delimiters(string Start, string Separator, string End, Regex? IdPattern, StringComparison Comparison = StringComparison.Ordinal);
