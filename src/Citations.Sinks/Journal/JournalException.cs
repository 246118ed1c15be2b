namespace Citations.Sinks.Journal;

/// <summary>The journal cannot be used. The message names the place, the cause and the way out.</summary>
public sealed class JournalException(string message, Exception? cause = null) : Exception(message, cause)
{
    internal static JournalException Unavailable(string? cause) => new($"The journal is not available: {cause}");
}
