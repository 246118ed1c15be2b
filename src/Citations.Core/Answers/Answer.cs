using Citations.Core.Markers;
using Citations.Core.Records;
using Citations.Core.Rewriting;
using Citations.Core.Settings;
using Citations.Core.Sources;

namespace Citations.Core.Answers;

/// <summary>One of a response's choices: its parts in order, and what its reader sees of each citation.</summary>
internal sealed class Answer(Transcript transcript, int choice)
{
    private readonly List<AnswerPart> _parts = [];
    private HashSet<(AnswerPart, string)>? _blockCitations;

    public int Choice => choice;

    public IReadOnlyList<AnswerPart> Parts => _parts;

    public bool HasFooter => transcript.InsertsLinks && !transcript.IsJson && (!Footer.IsEmpty || (ListsEverything && transcript.Listed.All.Any()));

    private SourceNumbers Numbers => field ??= new(transcript.Listed);

    private Footer Footer => field ??= new(Options);

    private LinkOptions Options => transcript.Options.Links;

    private bool ListsEverything => Options.Footer == FooterMode.Always;

    public AnswerPart OpenPart()
    {
        transcript.Retain(1024);
        _parts.Add(new(transcript, this, _parts.LastOrDefault()));
        return _parts[^1];
    }

    public bool IsFirstMention(AnswerPart part, NativeCitation native) => (_blockCitations ??= []).Add((part, native.Json));

    /// <summary>Numbers a place's citations, and returns what stands there for the reader.</summary>
    /// <param name="place">The place.</param>
    /// <param name="original">The marker's text.</param>
    /// <param name="canShow">False in code, and in text that cannot be edited.</param>
    /// <param name="before">The delivered text so far.</param>
    public string Present(Place place, ReadOnlySpan<char> original, bool canShow, ReadOnlySpan<char> before)
    {
        var shown = place.Citations.Where(TryNumber).ToList();
        if (!transcript.InsertsLinks)
        {
            return "";
        }

        foreach (var citation in shown.Where(citation => !canShow || ListsEverything || !Source.IsWebUrl(UrlOf(citation))))
        {
            Footer.Add(citation.Number!.Value, citation.Source);
        }

        var flag = place.Citations.Exists(IsFlagged) ? "[?]" : "";
        if (!canShow || shown.Count == 0)
        {
            return canShow ? flag : "";
        }

        var links = place.Marker?.Syntax == MarkerSyntax.NumberedLink && Options.Template == LinkOptions.DefaultTemplate && shown.Count == 1
            ? original.ToString()
            : string.Concat(shown.Select(citation => Links.Write(citation.Number!.Value, UrlOf(citation), citation.Source.Title, citation.Locator, Options)).Distinct());

        // After "!" a link would become an image, which clients fetch unasked; after "\" or a bare URL it would fall apart.
        return (before is [.., '!' or '\\'] || MarkdownLine.EndsInBareUrl(before)) && links.StartsWith('[') ? $" {links}{flag}" : links + flag;
    }

    /// <summary>For a citation that cannot go into the text.</summary>
    public void ShowInFooter(Citation citation)
    {
        if (TryNumber(citation))
        {
            Footer.Add(citation.Number!.Value, citation.Source);
        }

        transcript.NoteLeft(citation);
    }

    /// <summary>For a citation whose marker had left before its annotation came.</summary>
    public void Revisit(Citation citation)
    {
        if (citation.Number is null || (ListsEverything && !citation.IsRecorded))
        {
            ShowInFooter(citation);
        }
        else
        {
            transcript.NoteLeft(citation);
        }
    }

    /// <summary>Ends a closed part with the sources that have not been listed yet.</summary>
    public void AppendFooter(AnswerPart part)
    {
        if (!HasFooter || !part.IsEditable || part.EndsInFence)
        {
            return;
        }

        foreach (var listed in transcript.Listed.All.Where(listed => ListsEverything && listed.Listing != Listing.SearchResult))
        {
            Footer.Add(Numbers.For(listed.Source), listed.Source);
        }

        if (!Footer.IsEmpty)
        {
            part.Delivered.AddAtEnd(Footer.Take(transcript.Listed));
        }
    }

    /// <summary>A part with nothing but the footer, for an answer whose last text has been closed. Null if no footer is due.</summary>
    public AnswerPart? OpenFooterPart()
    {
        if (!HasFooter || _parts.Count == 0)
        {
            return null;
        }

        AppendFooter(OpenPart());
        return _parts[^1].Delivered.IsEdited ? _parts[^1] : null;
    }

    /// <summary>An id that is nowhere in the exchange gets no URL from the template, unless the route keeps wrong citations.</summary>
    public string? UrlOf(Citation citation) =>
        citation.Check?.Verdict == Verdict.UnknownSource && Options.OnInvalid != InvalidCitations.Keep ? citation.Source.Url : Links.UrlOf(citation.Source, citation.Locator, Options);

    public bool IsFlagged(Citation citation) => citation.Check is { IsWrong: true } && Options.OnInvalid == InvalidCitations.Flag;

    /// <summary>Gives a citation its number, unless readers are not to see it.</summary>
    private bool TryNumber(Citation citation)
    {
        var isShown = citation.Check is { IsWrong: true }
            ? Options.OnInvalid == InvalidCitations.Keep || (IsFlagged(citation) && transcript.Annotates)
            : citation.IsKnown || UrlOf(citation) is not null;
        if (isShown && citation.Source.Key is not null)
        {
            citation.Number ??= Numbers.For(citation.Source);
        }

        return citation.Number is not null;
    }
}
