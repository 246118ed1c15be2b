using System.Text;

namespace Citations.Core.Tests.Markdown;

/// <summary>Writes Markdown in which each <c>[1]</c> is followed by a name of its own, as in <c>[1]m7.</c></summary>
internal sealed class RandomDocument(Random random)
{
    private const char Marker = '@';

    private static readonly string[] Indents =
        [" ", "  ", "   ", "    ", "    ", "     ", "      ", "        ", "\t", " \t", "\t\t"];

    private static readonly string[] Containers =
        ["> ", "> ", ">", ">\t", "- ", "- ", "* ", "+ ", "-   ", "-\t", "1. ", "1. ", "1) ", "2. ", "10. ", "1.  ", "1.\t"];

    // No "* * *" or "- - -": under a list of other bullets, Markdig misreads the indentation of the next line.
    private static readonly string[] Lines =
    [
        "", "", "", "", "", "", "  ",
        "```", "```", "```", "````", "~~~", "~~~", "~~~~ ", "```py", "``` py @", "~~~ a ``` ~~~ @", "~~~ `",
        "---", "-", "--", "===", "= =", "***", "_ _ _", "#", "1.", "2.", "*", "1234567890. @",
    ];

    private static readonly string[] Leads = ["# ", "###### ", "####### ", "#", "-", "1.", "~~", "``` "];

    // No backtick follows an escaped one: Markdig would not let it open a span.
    private static readonly string[] Words =
    [
        "@", "@", "@", "tea@", "tea@", "tea", " ", " ", " ", " ~ ", " > ", "a<code>@</code>",
        "`@` ", "`@`", "`` ` @ `` ", "```@``` ", "`", "``", @"\` ", @"\\`@` ", @"`a\` ",
    ];

    // No line starts with an end tag: that makes a block of raw HTML, which is neither code nor prose.
    private static readonly string[] HtmlLines =
        ["<pre>", "<PRE class=\"a\">@", "<script>@", "a</pre>", "a@</script>", "<pre>@</pre>"];

    private readonly List<string> _continuations = [];

    public string Write()
    {
        var text = new StringBuilder();
        var lineEnd = random.Next(8) switch { 0 => "\r\n", 1 => "\r", _ => "\n" };
        var hasHtml = OneIn(8);
        for (var lines = random.Next(2, 12); lines > 0; lines--)
        {
            var line = Prefix() + (hasHtml && OneIn(4) ? Pick(HtmlLines) : Content());

            // Markdig counts the spaces after an empty item's bullet towards its width.
            text.Append(line.TrimEnd() is [.., '-' or '*' or '+' or '.' or ')'] ? line.TrimEnd() : line).Append(lineEnd);
        }

        var pieces = text.Append("End").Append(Marker).ToString().Split(Marker);
        return pieces[0] + string.Concat(pieces.Skip(1).Select((piece, index) => $"[1]m{index}.{piece}"));
    }

    /// <summary>Mostly stays in the containers of the line before, so that they get deep and hold several blocks.</summary>
    private string Prefix()
    {
        if (OneIn(4))
        {
            var kept = random.Next(_continuations.Count + 1);
            _continuations.RemoveRange(kept, _continuations.Count - kept);
        }

        var prefix = OneIn(10) ? "" : string.Concat(_continuations);
        while (OneIn(4))
        {
            var (indent, sign) = (OneIn(5) ? Pick(Indents) : "", Pick(Containers));
            prefix += indent + sign;
            _continuations.Add(indent + (sign[0] == '>' ? sign : sign[^1] == '\t' ? "\t" : new string(' ', sign.Length)));
        }

        return OneIn(3) ? prefix + Pick(Indents) : prefix;
    }

    private string Content() =>
        OneIn(2) ? Pick(Lines) : (OneIn(6) ? Pick(Leads) : "") + string.Concat(random.GetItems(Words, random.Next(1, 4)));

    private bool OneIn(int count) => random.Next(count) == 0;

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];
}
