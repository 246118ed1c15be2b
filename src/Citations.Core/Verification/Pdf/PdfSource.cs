using System.Text;
using Citations.Core.Sources;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Tokens;

namespace Citations.Core.Verification.Pdf;

/// <summary>A PDF in a request. It is opened once, and only the cited pages are read, on whichever thread runs the checks.</summary>
internal sealed class PdfSource(JsonSlice base64)
{
    private const int MostPagesInAQuote = 20;

    private static readonly Check TooCostly = Check.Unchecked("the PDF could not be read within the limits on time and memory");

    private readonly Lock _gate = new();
    private readonly PdfBudget _budget = new();
    private readonly Dictionary<int, PageText> _pages = [];
    private PdfDocument? _document;
    private Check? _failure;

    public Check Defer(string? quote, int startPage, int endPage) =>
        Check.Unchecked("the PDF check did not finish in time") with { Slow = cancellationToken => Compare(quote, startPage, endPage, cancellationToken) };

    private Check Compare(string? quote, int startPage, int endPage, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            try
            {
                _budget.Start(cancellationToken);
                var check = _failure ?? ComparePages(quote, startPage, endPage);

                // PdfPig forgives some exceptions, ours among them, and then what it read is incomplete.
                return _budget.IsSpent ? Fail(TooCostly) : check;
            }
            catch (Exception)
            {
                return Fail(_budget.IsSpent ? TooCostly : Check.Unchecked("the PDF could not be read"));
            }
        }
    }

    private Check Fail(Check failure)
    {
        _document = null;
        _pages.Clear();
        return _failure = failure;
    }

    private Check ComparePages(string? quote, int startPage, int endPage)
    {
        var document = _document ??= Open();
        endPage = endPage == startPage ? endPage + 1 : endPage;
        if (startPage < 1 || endPage < startPage || endPage - 1 > document.NumberOfPages)
        {
            return new(Verdict.OutOfRange, $"the PDF has {document.NumberOfPages} pages");
        }

        if (endPage - startPage > MostPagesInAQuote)
        {
            return TooCostly;
        }

        var pages = Enumerable.Range(startPage, endPage - startPage)
            .Select(number => _pages.TryGetValue(number, out var page) ? page : _pages[number] = document.GetPage<PageText>(number))
            .ToList();
        var hasForms = document.Structure.Catalog.CatalogDictionary.ContainsKey(NameToken.AcroForm);
        var check = string.IsNullOrWhiteSpace(quote) ? Check.Resolved : PdfQuotes.Judge(quote, pages, hasForms);
        return check.Verdict == Verdict.Unchecked ? check : check with { Passage = PdfQuotes.PassageOf(pages, hasForms) };
    }

    private PdfDocument Open()
    {
        var bytes = base64.Content.Contains((byte)'\\') ? Encoding.UTF8.GetBytes(base64.String!) : base64.Content.ToArray();
        if (System.Buffers.Text.Base64.DecodeFromUtf8InPlace(bytes, out var length) != System.Buffers.OperationStatus.Done)
        {
            throw new FormatException("The document is not base64.");
        }

        var options = new ParsingOptions { FilterProvider = new BudgetedFilters(_budget), SkipMissingFonts = true };
        var document = PdfDocument.Open(new BudgetedStream(bytes, length, _budget), options);
        document.AddPageFactory<PageText, PageTextFactory>();
        return document;
    }
}
