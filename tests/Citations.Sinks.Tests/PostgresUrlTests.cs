using Citations.Sinks.Hosting;
using Citations.Sinks.SinkTypes.Postgres;

namespace Citations.Sinks.Tests;

public class PostgresUrlTests
{
    [Theory]
    [InlineData("u:p%40@db:6432/app?connect_timeout=9&application_name=a", "Host=db:6432", "Password=p@", "Timeout=9", "Application Name=a")]
    [InlineData("a:1,[::1]:2/app?target_session_attrs=read-write&load_balance_hosts=random", "Host=a:1,[::1]:2", "read-write", "Load Balance Hosts=True")]
    [InlineData("/?host=%2Frun%2Fpg&dbname=app&user=u&port=5433", "Host=/run/pg", "Database=app", "Username=u", "Port=5433")]
    [InlineData("db/app?sslmode=verify-full&sslrootcert=ca.pem&channel_binding=require", "VerifyFull", "Root Certificate=ca.pem", "Channel Binding=Require")]
    [InlineData("db/app?keepalives=1&keepalives_idle=30&keepalives_count=3&gssencmode=disable", "Keepalive=True", "Time=30", "Mode=Disable")]
    [InlineData("db/app?sslcert=c&sslkey=k&sslnegotiation=direct&require_auth=scram-sha-256&client_encoding=UTF8", "Certificate=c", "Key=k", "Direct")]
    public void Options_of_libpq_become_those_of_Npgsql(string url, params string[] expected)
    {
        var connection = PostgresUrl.Read($"postgresql://{url}", option => Assert.Fail(option))!.ConnectionString;

        Assert.All(expected, setting => Assert.Contains(setting, connection));
    }

    [Theory]
    [InlineData("u:secret@db/app?shelf=1", "\"shelf\"")]
    [InlineData("u:secret@db/app?connect_timeout=secret", "\"connect_timeout\"")]
    [InlineData("u:a?secret@db/app", "cannot be read")]
    [InlineData("u:1?secret=x@db/app", "cannot be read")]
    public void Problem_names_the_option_and_never_the_password(string url, string expected)
    {
        var settings = new SettingsReader([new("type", "postgres"), new("connectionString", $"postgres://{url}")]);

        SinkDefinition.Read("db", settings);

        var problem = $"{Assert.Single(settings.Finish())}";
        Assert.Contains(expected, problem);
        Assert.DoesNotContain("secret", problem);
    }
}
