namespace Citations.Sinks.Queries;

/// <summary>One field of a row, by its column's name. Exactly one of the getters is set.</summary>
internal sealed record Column<T>(
    string Name, Func<T, string?>? Text = null, Func<T, int?>? Number = null, Func<T, double?>? Real = null);
