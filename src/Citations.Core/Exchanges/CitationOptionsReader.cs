using System.Globalization;
using System.Text;
using Citations.Core.AppMarkers;
using Citations.Core.Dialects;
using Citations.Core.Markers;
using Citations.Core.SourceLists.Layouts;

namespace Citations.Core.Exchanges;

/// <summary>Reads a route's citation settings, from the gateway's file and from YARP metadata alike.</summary>
internal static class CitationOptionsReader
{
    public const string InferredNoun = "way to treat an application's markers";

    private static readonly CitationOptions Defaults = new();

    public static CitationOptions Read(SettingsReader settings) => new()
    {
        Mode = settings.Choice("mode", Defaults.Mode, "mode"),
        Dialect = ReadDialect(settings),
        Markers = ReadMarkers(settings),
        Sources = new() { Forms = ReadForms(settings, "sources.forms", TemplateLayout.Problem) },
        Links = ReadLinks(settings),
        Record = new()
        {
            Content = settings.Choice("record.content", Defaults.Record.Content, "content setting"),
            Consulted = settings.Flag("record.consulted", Defaults.Record.Consulted),
            Labels = settings.Map("record.labels") is { Count: > 0 } labels ? labels : null,
        },
        Support = new() { Enabled = settings.Flag("support.enabled", Defaults.Support.Enabled) },
        Prepare = ReadPrepare(settings),
        InspectionLimit = (int)settings.Size("limits.inspection", Defaults.InspectionLimit, max: 512 << 20),
    };

    private static string? ReadDialect(SettingsReader settings)
    {
        var names = DialectRegistry.All.Select(dialect => dialect.Name).ToList();
        var name = settings.Text("dialect")?.Trim().ToLowerInvariant();
        if (name is null or "auto")
        {
            return null;
        }

        if (!names.Contains(name))
        {
            settings.Report("dialect", $"\"{name}\" is not a dialect. {Suggestion.For(name, ["auto", .. names])}");
        }

        return name;
    }

    private static MarkerOptions ReadMarkers(SettingsReader settings)
    {
        var defaults = Defaults.Markers;
        var markers = new MarkerOptions
        {
            Syntaxes = settings.List("markers.syntaxes") is { } names
                ? [.. names.Select(name => settings.Choose<MarkerSyntax>("markers.syntaxes", name, "marker syntax")).OfType<MarkerSyntax>()]
                : defaults.Syntaxes,
            Inferred = settings.Choice("markers.inferred", defaults.Inferred, InferredNoun),
            Forms = ReadForms(settings, "markers.forms", TemplateSyntax.Problem),
            Start = ReadDelimiter(settings, "markers.start") ?? defaults.Start,
            Separator = ReadDelimiter(settings, "markers.separator") ?? defaults.Separator,
            End = ReadDelimiter(settings, "markers.end") ?? defaults.End,
            IdPattern = ReadIdPattern(settings),
            MaxLength = settings.Number("markers.maxLength", defaults.MaxLength, min: 32, max: 16384),
        };
        if (markers.Separator == markers.Start || markers.Separator == markers.End)
        {
            settings.Report("markers.separator", "must differ from markers.start and markers.end.");
        }

        return markers;
    }

    private static List<string> ReadForms(SettingsReader settings, string key, Func<string, string?> findProblem)
    {
        List<string> usable = [];
        foreach (var written in settings.Texts(key))
        {
            // Variables and YAML's single quotes have no way to write a line break.
            var form = written.Replace(@"\n", "\n", StringComparison.Ordinal).ReplaceLineEndings("\n");
            if (findProblem(form) is { } problem)
            {
                settings.Report(key, problem);
            }
            else
            {
                usable.Add(form);
            }
        }

        return usable;
    }

    /// <summary>Private-use characters are invisible in an editor, so a delimiter can also be given by its code point.</summary>
    private static string? ReadDelimiter(SettingsReader settings, string key) =>
        settings.Text(key) is var text && text is ['U' or 'u', '+', .. { Length: >= 4 } digits]
        && uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var codePoint) && Rune.TryCreate(codePoint, out var character)
            ? character.ToString()
            : text;

    private static IdRegex? ReadIdPattern(SettingsReader settings)
    {
        try
        {
            return settings.Text("markers.idPattern") is { } pattern ? new IdRegex($@"\A(?:{pattern})\z") : null;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            settings.Report("markers.idPattern", $"is not a usable regular expression: {error.Message}");
            return null;
        }
    }

    private static LinkOptions ReadLinks(SettingsReader settings)
    {
        var urlTemplate = ReadTemplate(settings, "links.urlTemplate", ["id", "locator"]);
        if (urlTemplate is not null && !(Uri.TryCreate(Template.Fill(urlTemplate, _ => "x"), UriKind.Absolute, out var url) && url.Scheme is "http" or "https"))
        {
            settings.Report("links.urlTemplate", "must be an http or https URL, such as https://kb.example/{id}.");
        }

        return new()
        {
            Template = ReadTemplate(settings, "links.template", ["n", "url", "title", "locator"]) ?? Defaults.Links.Template,
            UrlTemplate = urlTemplate,
            Footer = settings.Choice("links.footer", Defaults.Links.Footer, "footer setting"),
            OnInvalid = settings.Choice("links.onInvalid", Defaults.Links.OnInvalid, "way to show a wrong citation"),
        };
    }

    private static PrepareOptions ReadPrepare(SettingsReader settings)
    {
        // The value is a switch, or the instructions themselves. A single short word can only be a mistyped switch.
        var instructions = settings.Text("prepare.instructions");
        var isOwnText = instructions?.Trim().Length > "false".Length;
        return new()
        {
            Documents = settings.Flag("prepare.documents", Defaults.Prepare.Documents),
            Granularity = settings.Choice("prepare.granularity", Defaults.Prepare.Granularity, "granularity"),
            Instructions = isOwnText || settings.Flag("prepare.instructions", Defaults.Prepare.Instructions),
            InstructionsText = isOwnText ? instructions : null,
            SourceQuality = settings.Flag("prepare.sourceQuality", Defaults.Prepare.SourceQuality),
            EnableCitations = settings.Flag("prepare.enableCitations", Defaults.Prepare.EnableCitations),
            InlineLinks = settings.Flag("prepare.inlineLinks", Defaults.Prepare.InlineLinks),
            IncludeSources = settings.Flag("prepare.includeSources", Defaults.Prepare.IncludeSources),
        };
    }

    private static string? ReadTemplate(SettingsReader settings, string key, string[] placeholders)
    {
        var template = settings.Text(key);
        foreach (var name in Template.Names(template ?? "").Except(placeholders))
        {
            settings.Report(key, $"{{{name}}} is not a placeholder. {Suggestion.For(name, placeholders)}");
        }

        return template;
    }
}
