using System.IO.Compression;
using System.Text;

namespace Citations.Core.Tests.Sources;

public class PdfVerdictTests
{
    private static readonly byte[] Manual = Documents.PdfWithPages("The office opens at nine.\nStaff may work remote-\nly on Fridays.", "Parking costs 5 euros a day.", "");

    [Theory]
    [InlineData("The office opens at nine.\r\n", 1, 2, Verdict.Verified)]
    [InlineData("The o\ufb03ce  opens at nine. Sta\ufb00 may work remotely", 1, 2, Verdict.Verified)]
    [InlineData("on Fridays.\r\nParking costs", 1, 3, Verdict.Verified)]
    [InlineData("The office opens at ten.", 1, 2, Verdict.Mismatch)]
    [InlineData("Parking costs 9 euros a day.", 2, 3, Verdict.Mismatch)]
    [InlineData("Parking costs 5 euros a day.", 1, 2, Verdict.Mismatch)]
    [InlineData("on Fridays. The office opens", 1, 2, Verdict.Unchecked)]
    [InlineData("Words from a scanned image", 3, 4, Verdict.Unchecked)]
    [InlineData("Parking", 3, 5, Verdict.OutOfRange)]
    [InlineData("The office", 0, 1, Verdict.OutOfRange)]
    public void Quote_is_compared_with_its_pages(string quote, int start, int end, Verdict expected) => Assert.Equal(expected, Judge(Manual, quote, start, end));

    [Theory]
    [InlineData("It rose to $1.5 million now", "rose to $15 million", Verdict.Mismatch)]
    [InlineData("Growth was -5% last year", "5% last year", Verdict.Unchecked)]
    [InlineData("We found p < 0.05 in all", "p > 0.05", Verdict.Unchecked)]
    [InlineData("Take 150 mg daily always", "50 mg daily", Verdict.Mismatch)]
    [InlineData("It is illegal to park here", "legal to park here", Verdict.Unchecked)]
    [InlineData("The room's 20 m2 - in all", "The room’s 20 m² – in all", Verdict.Verified)]
    public void Only_an_exact_quote_is_verified(string page, string quote, Verdict expected) => Assert.Equal(expected, Judge(Documents.PdfWithPages(page), quote, 1, 2));

    [Fact]
    public void Damaged_pdf_is_unchecked()
    {
        Assert.Equal(Verdict.Unchecked, Judge("%PDF-1.7 nothing more"u8.ToArray(), "Anything", 1, 2));
        Assert.Equal(Verdict.Unchecked, VerdictTests.Judge(Documents.Request(Documents.Pdf([]).Replace("\"data\":\"\"", "\"data\":\"!?\"")), Documents.PageCitation("Anything", 1, 2)));
    }

    [Fact]
    public void Text_that_extracts_as_gibberish_is_unchecked() =>
        Assert.Equal(Verdict.Unchecked, Judge(Documents.PdfWithPages("Wkh rhlfh rshqv dw qlqh dqg vwdii pdb zrun uhprwhb rq Iulgdbv"), "The office opens", 1, 2));

    [Theory]
    [InlineData(1, Verdict.Verified)]
    [InlineData(4_000_000, Verdict.Unchecked)]
    public void Page_that_inflates_past_the_limit_is_unchecked(int repeats, Verdict expected)
    {
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, CompressionLevel.Fastest, leaveOpen: true))
        {
            zlib.Write(Encoding.ASCII.GetBytes($"BT /F 12 Tf {string.Concat(Enumerable.Repeat("(hello) Tj ", repeats))} ET"));
        }

        byte[] pdf =
        [
            .. Encoding.ASCII.GetBytes($"""
                %PDF-1.4
                1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
                2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
                3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]/Contents 4 0 R/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
                4 0 obj <</Length {compressed.Length}/Filter/FlateDecode>> stream

                """),
            .. compressed.ToArray(),
            .. "\nendstream endobj\ntrailer <</Root 1 0 R/Size 5>>\nstartxref\n0\n%%EOF"u8,
        ];

        Assert.Equal(expected, Judge(pdf, "hello", 1, 2));
    }

    private static Verdict? Judge(byte[] pdf, string quote, int start, int end) => VerdictTests.Judge(Documents.Request(Documents.Pdf(pdf)), Documents.PageCitation(quote, start, end));
}
