namespace Citations.Yarp.Protocol;

internal static class CitationHeaders
{
    public const string ExchangeId = "Citations-Exchange-Id";
    public const string Error = "Citations-Error";
    public const string SourceSite = "Citations-Source-Site";
    public const string SourceUrl = "Citations-Source-Url";
    public const string ContextNote = "Citations-Context-Note";
    public const string Labels = "Citations-Labels";
}
