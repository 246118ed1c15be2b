using System.Globalization;
using Citations.Core.Records;
using Citations.Sinks.Queries;

namespace Citations.Gateway.Admin;

/// <summary>Records as CSV for a spreadsheet. Models and documents wrote the text, so no cell may become a formula.</summary>
internal static class CitationCsv
{
    /// <summary>Without a byte-order mark, Excel reads UTF-8 as a legacy code page.</summary>
    public static string Header { get; } = $"\ufeff{string.Join(',', CitationColumns.All.Select(column => column.Name))}\r\n";

    public static string Row(CitationRecord record) => string.Join(',', CitationColumns.All.Select(column => Cell(column, record))) + "\r\n";

    private static string? Cell(Column<CitationRecord> column, CitationRecord record) => column.Text is { } text
        ? Cell(text(record))
        : (column.Number is { } number ? number(record) : column.Real!(record))?.ToString(CultureInfo.InvariantCulture);

    private static string Cell(string? text) => text is null ? "" : $"\"{(CouldBeFormula(text) ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static bool CouldBeFormula(string text) =>
        text is ['\t' or '\r' or '\n', ..] || text.FirstOrDefault(IsVisible) is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠';

    private static bool IsVisible(char character) => !char.IsWhiteSpace(character) && !char.IsControl(character);
}
