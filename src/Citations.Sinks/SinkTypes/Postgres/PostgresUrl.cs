using System.Text.RegularExpressions;
using Npgsql;

namespace Citations.Sinks.SinkTypes.Postgres;

/// <summary>Reads a <c>postgres://</c> URL as libpq does, since that is what hosted services hand out.</summary>
internal static partial class PostgresUrl
{
    /// <summary>Npgsql's names for libpq's options, where they differ in more than an underscore.</summary>
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["target_session_attrs"] = "Target Session Attributes",
        ["sslmode"] = "SSL Mode",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives"] = "TCP Keepalive",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    [GeneratedRegex(
        """
        \Apostgres(?:ql)?://
        (?:(?<user>[^/?]*)@)?
        (?<hosts>(?:(?:\[[^\]/?]+\]|[^:,/?]*)(?::[0-9]+)?,?)*?)
        (?:/(?<database>[^?@]*))?
        (?:\?(?<options>.*))?\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Parts { get; }

    /// <summary>Anything else may be the rest of a password whose "?" was not escaped.</summary>
    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_.-]{0,63}\z")]
    private static partial Regex Name { get; }

    /// <summary>Null if the text is no such URL.</summary>
    /// <param name="text">The URL.</param>
    /// <param name="onBadOption">Gets the name of each option that cannot be taken.</param>
    public static NpgsqlConnectionStringBuilder? Read(string text, Action<string> onBadOption)
    {
        if (Parts.Match(text.Trim()) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var user = parts["user"].Value.Split(':', 2).Select(Uri.UnescapeDataString).ToList();
        var connection = new NpgsqlConnectionStringBuilder
        {
            Host = parts["hosts"].Length > 0 ? Uri.UnescapeDataString(parts["hosts"].Value) : null,
            Database = Uri.UnescapeDataString(parts["database"].Value),
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (var option in parts["options"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(option => option.Split('=', 2)))
        {
            // Here the "?" may be in a password too.
            var mayBePassword = !parts["user"].Success && !parts["database"].Success && text.Contains('@');
            if (mayBePassword || !Name.IsMatch(option[0]))
            {
                return null;
            }

            if (!TrySet(connection, option[0], Uri.UnescapeDataString(option[^1])))
            {
                onBadOption(option[0]);
            }
        }

        return connection;
    }

    private static bool TrySet(NpgsqlConnectionStringBuilder connection, string name, string value)
    {
        try
        {
            if (Translate(connection, name, value) is var (keyword, translated))
            {
                connection[keyword] = translated;
            }

            return true;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            return false;
        }
    }

    /// <summary>Null for an option that asks for what Npgsql does anyway, or that only tunes what it has no setting for.</summary>
    private static (string Keyword, string Value)? Translate(NpgsqlConnectionStringBuilder connection, string name, string value) => (name, value) switch
    {
        ("sslrootcert", "system") => connection.SslMode == SslMode.VerifyFull ? null : ("SSL Mode", "VerifyFull"),
        ("sslsni", "1") or ("sslcompression", "0") or ("keepalives_count" or "tcp_user_timeout", _) => null,
        ("fallback_application_name", _) => ("Application Name", connection.ApplicationName ?? value),
        ("ssl", "true") => ("SSL Mode", "Require"),
        ("sslmode", _) => (Keywords[name], value.Replace("-", "", StringComparison.Ordinal)),
        ("require_auth", "scram-sha-256") => ("Require Auth", "ScramSHA256"),
        ("keepalives", "0" or "1") => (Keywords[name], $"{value == "1"}"),
        ("load_balance_hosts", "disable" or "random") => ("Load Balance Hosts", $"{value == "random"}"),
        _ => (Keywords.GetValueOrDefault(name, name.Replace('_', ' ')), value),
    };
}
