using Citations.Core.Markdown;
using Citations.Core.Rewriting;
using Citations.Core.Sources;

namespace Citations.Core.Answers;

/// <summary>One of a response's choices: its parts in order, and what its reader sees of each citation.</summary>
internal sealed class Answer(AnswerContext context, int choice)
{
    private const string UnidentifiedMark = "[†]";
    private const string WrongMark = "[?]";

    private readonly List<AnswerPart> _parts = [];
    private HashSet<(AnswerPart, string)>? _blockCitations;

    public int Choice => choice;

    public IReadOnlyList<AnswerPart> Parts => _parts;

    /// <summary>Whether the model carries on in a later turn, as it does after a tool call or a pause. This turn then gets no footer.</summary>
    public bool GoesOn { get; set; }

    public bool HasFooter => context.Options.InsertsLinks && !context.IsJson && !GoesOn && HasFooterEntries;

    private bool HasFooterEntries => !Footer.IsEmpty || (ListsEverything && Listed.All.Any());

    private ResponseSources Listed => context.Sources.Listed;

    private SourceNumbers Numbers => field ??= new(Listed);

    private Footer Footer => field ??= new(Options);

    private LinkOptions Options => context.Options.Links;

    private bool ListsEverything => Options.Footer == FooterMode.Always;

    public AnswerPart OpenPart()
    {
        context.Memory.Retain(1024);
        _parts.Add(new(context, this, _parts.LastOrDefault()));
        return _parts[^1];
    }

    public bool IsFirstMention(AnswerPart part, NativeCitation native) => (_blockCitations ??= []).Add((part, native.Json));

    /// <summary>Numbers a place's citations, and returns what stands there for the reader.</summary>
    /// <param name="place">The place.</param>
    /// <param name="original">The marker's text.</param>
    /// <param name="room">What can stand there.</param>
    /// <param name="before">The delivered text so far.</param>
    public string Present(Place place, ReadOnlySpan<char> original, Room room, ReadOnlySpan<char> before)
    {
        // Where no mark can stand, only the footer can keep an unidentified citation from vanishing.
        var listsUnidentified = context.Options.InsertsLinks && room == Room.Gap;
        var shown = place.Citations.Where(citation => TryNumber(citation, listsUnidentified)).ToList();
        if (!context.Options.InsertsLinks)
        {
            return "";
        }

        foreach (var citation in shown.Where(citation => room != Room.Link || ListsEverything || !Source.IsWebUrl(UrlOf(citation))))
        {
            Footer.Add(citation.Number!.Value, citation.Source);
        }

        var flag = (place.Citations.Exists(citation => citation.IsUnidentified) ? UnidentifiedMark : "")
            + (place.Citations.Exists(IsFlagged) ? WrongMark : "");
        if (room != Room.Link || shown.Count == 0)
        {
            return room < Room.Number ? "" : string.Concat(shown.Select(citation => $"[{citation.Number}]").Distinct()) + flag;
        }

        var isShownAsItIs = place.Marker is { Syntax.IsNumberedLink: true } && Options.Template == LinkOptions.DefaultTemplate;
        var links = isShownAsItIs && shown.Count == 1 ? original.ToString() : string.Concat(shown.Select(LinkTo).Distinct());

        // After "!" a link would become an image, which clients fetch unasked; after "\" or a bare URL it would fall apart.
        var needsSpace = links.StartsWith('[') && (before is [.., '!' or '\\'] || MarkdownLine.EndsInBareUrl(before));
        return needsSpace ? $" {links}{flag}" : links + flag;
    }

    /// <summary>For a citation that cannot go into the text.</summary>
    public void ShowInFooter(Citation citation)
    {
        if (TryNumber(citation))
        {
            Footer.Add(citation.Number!.Value, citation.Source);
        }

        context.Ledger.NoteLeft(citation);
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
            context.Ledger.NoteLeft(citation);
        }
    }

    /// <summary>Ends a closed part with the sources that have not been listed yet.</summary>
    public void AppendFooter(AnswerPart part)
    {
        if (!HasFooter || !part.CanTakeFooter)
        {
            return;
        }

        foreach (var listed in Listed.All.Where(listed => ListsEverything && listed.Listing != Listing.SearchResult))
        {
            Footer.Add(Numbers.For(listed.Source), listed.Source);
        }

        if (!Footer.IsEmpty)
        {
            part.Delivered.AddAtEnd(Footer.Take(Listed));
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
    public string? UrlOf(Citation citation)
    {
        var isHidden = citation.Check?.Verdict == Verdict.UnknownSource && Options.OnInvalid != InvalidCitations.Keep;
        return isHidden ? citation.Source.Url : Links.UrlOf(citation.Source, citation.Locator, Options);
    }

    public bool IsFlagged(Citation citation) => citation.Check is { IsWrong: true } && Options.OnInvalid == InvalidCitations.Flag;

    private string LinkTo(Citation citation) =>
        Links.Write(citation.Number!.Value, UrlOf(citation), citation.Source.Title, citation.Locator, Options);

    /// <summary>Gives a citation its number, unless readers are not to see it, or nothing is known of its source.</summary>
    private bool TryNumber(Citation citation, bool evenIfUnidentified = false)
    {
        var isShown = citation.Check is { IsWrong: true }
            ? Options.OnInvalid == InvalidCitations.Keep || (IsFlagged(citation) && context.Options.Annotates)
            : evenIfUnidentified || citation.IsKnown || UrlOf(citation) is not null;
        if (isShown && citation.Source.Key is not null)
        {
            citation.Number ??= Numbers.For(citation.Source);
        }

        return citation.Number is not null;
    }
}
