namespace Citations.Sinks.Delivery;

/// <summary>How one sink is doing. The counts are since the process started, except <c>SetAside</c>, which is what the journal holds.</summary>
/// <param name="Name">The sink's name.</param>
/// <param name="Backlog">Records after its cursor, including any that are for other sinks.</param>
/// <param name="OldestAge">How long the first of them has waited.</param>
/// <param name="IsFailing">Whether the last attempt failed.</param>
/// <param name="Delivered">Records that it has stored.</param>
/// <param name="Failures">Attempts that failed.</param>
/// <param name="SetAside">Records that it refused for good, and that wait for <c>resend</c>.</param>
/// <param name="Dropped">Records that it never got: the journal's size cap took them, or they expired while set aside.</param>
public sealed record SinkStatus(string Name, long Backlog, TimeSpan OldestAge, bool IsFailing, long Delivered, long Failures, long SetAside, long Dropped);
