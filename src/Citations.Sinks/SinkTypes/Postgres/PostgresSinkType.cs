using Citations.Core.Settings;
using Citations.Sinks.Delivery;
using Citations.Sinks.Queries;
using Npgsql;

namespace Citations.Sinks.SinkTypes.Postgres;

internal sealed class PostgresSinkType : SinkType
{
    public override string Name => "postgres";

    public override bool HasStore => true;

    public override Func<ICitationSink> Read(SettingsReader settings, DeliveryOptions delivery)
    {
        var text = settings.Required("connectionString");
        var connection = Parse(text, option => settings.Report(
            "connectionString",
            $"has the option \"{option}\", which cannot be taken, or not with this value. Correct it, or leave it out."));
        if (text.Length > 0 && connection?.Host is null)
        {
            // The parser's own message can quote the password.
            settings.Report("connectionString", "cannot be read. Write \"Host=db;Database=citations;Username=...;Password=...\" or a postgres:// URL.");
        }

        return () => new PostgresSink(new(connection!.ConnectionString));
    }

    public override CitationStore StoreOf(ICitationSink sink, SinkDelivery delivery) => new PostgresStore((PostgresSink)sink, delivery);

    private static NpgsqlConnectionStringBuilder? Parse(string text, Action<string> onBadOption)
    {
        try
        {
            var connection = PostgresUrl.Read(text, onBadOption) ?? new(text);
            connection.ApplicationName ??= "citations-gateway";
            return connection;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            return null;
        }
    }
}
