using System.Data.Common;

namespace Citations.Sinks.Queries;

/// <summary>A store's trouble, in words for an operator.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : DbException(message, cause);
