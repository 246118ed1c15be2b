using Citations.Core.Answers;
using Citations.Core.AppMarkers;
using Citations.Core.Lookups;
using Citations.Core.Requests;
using Citations.Core.SourceLists;

namespace Citations.Core.Reporting;

/// <summary>Tells a person which source lists were found, and why each candidate marker was taken or left.</summary>
internal static class Explanation
{
    private const int MostLeftLists = 20;
    private const int LongestExcerpt = 60;

    public static IEnumerable<string> OfRequest(RequestSources request)
    {
        if (request.Prompt is not { } prompt)
        {
            return ["Sources: not looked for, because markers.inferred is off."];
        }

        var examples = prompt.Instructions.Examples;
        var forms = examples.Dresses.Select(dress => $"{dress.Open}…{dress.Close}").Concat(examples.Tags.Keys.Select(name => $"<{name}>")).ToList();
        var none = request.Outline.Hides == Concealment.NotSeen ? Concealment.NotSeen.Reason
            : request.HasAny ? "the request gives its sources in the provider's own way, so no list was looked for or found"
            : "no list was found in the request";
        return
        [
            .. prompt.Lists.Count == 0 ? [$"Sources: {none}."] : prompt.Lists.SelectMany(Describe),
            .. prompt.Left.Take(MostLeftLists).Select(left => $"Not sources: {Name(left.List)}, because {left.Reason}."),
            .. prompt.Lists.Count + prompt.Left.Count == 0 ? [] : new[]
            {
                $"Instructions: {(prompt.Instructions.MayAsk ? "citations are" : "no citations are")} asked for"
                    + (forms.Count == 0 ? "." : $", in the form {string.Join(" or ", forms)}."),
            },
        ];
    }

    public static IEnumerable<string> OfAnswer(IEnumerable<Citation> citations, IEnumerable<(AnswerPart Part, UnreadMarker Marker)> unread)
    {
        var taken = citations.Where(citation => citation.Marker is not null).Select(citation =>
            (citation.Part, Range: citation.Marker!.Value, Verb: "Taken", Why: WhyTaken(citation)));
        var left = unread.Select(found => (found.Part, found.Marker.Range, Verb: "Left", Why: found.Marker.Reason));
        return taken.Concat(left)
            .Select(line => (At: line.Part.RawOffset + line.Part.Raw.OffsetOf(line.Range.Start, OffsetUnit.CodePoints), line))
            .OrderBy(pair => pair.At)
            .Select(pair => $"{pair.line.Verb}: {Excerpt(pair.line.Range.In(pair.line.Part.Raw.Span))} at {pair.At}, because {pair.line.Why}.")
            .DefaultIfEmpty("Markers: nothing in the answer looks like one.");
    }

    private static string WhyTaken(Citation citation) => citation switch
    {
        { Check.Verdict: Verdict.UnknownSource } => $"it has the asked-for form, though no source has the id {citation.Source.Id}",
        { Type: "inferred" or "custom", IsKnown: true } => $"{citation.Source.Id} is a listed source",
        _ => $"it is a {citation.Type} marker",
    };

    private static IEnumerable<string> Describe(SourceList list) => list.Entries
        .Select((entry, index) => new[] { entry.Id ?? $"({index + 1})", entry.Title, entry.Url, Excerpt(entry.Passage) })
        .Select(fields => $"  {string.Join("  ", fields.OfType<string>())}")
        .Prepend($"Sources: {Name(list)}.");

    private static string Name(SourceList list) =>
        $"{list.Count} {(list.Count == 1 ? "entry" : "entries")} ({SettingValues.NameOf(list.Kind)}) from {Excerpt(list.Prompt.Span[list.Start..])}";

    private static string Excerpt(ReadOnlySpan<char> text) =>
        JsonText.Quote(Surrogates.Mend(text.Length > LongestExcerpt ? $"{text[..LongestExcerpt]}…" : text.ToString()));
}
