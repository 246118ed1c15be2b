namespace Citations.Sinks.Journal;

/// <summary>The journal cannot be opened. The message names the place, the cause and the way out.</summary>
public sealed class JournalException(string message, Exception? cause = null) : Exception(message, cause);
