using System.Collections.Concurrent;
using Citations.Gateway.Tests.Support;
using PuppeteerSharp;
using static Citations.Testing.AnthropicWire;

namespace Citations.Gateway.Tests;

/// <summary>The board in headless Chromium.</summary>
public sealed class BoardTests(BoardTests.Chromium chromium) : IClassFixture<BoardTests.Chromium>, IAsyncDisposable
{
    private const string Hostile = "<img src=x onerror=\"document.title='owned'\"><script>document.title='owned'</script>";
    private const string Transcript = ", record: { transcript: true }";

    private const string Prompt = """
        Cite the sources like this: [1].

        <source id="1" title="Descaling">Descale the kettle with citric acid once a month.</source>
        <source id="2" title="Warranty">Keep your receipt. The warranty lasts two years from the day of sale.</source>
        """;

    private readonly MockProvider _provider = new();
    private readonly ConcurrentQueue<string> _errors = [];
    private GatewayFixture? _gateway;
    private IBrowserContext? _context;

    public async ValueTask DisposeAsync()
    {
        await (_context?.CloseAsync() ?? Task.CompletedTask);
        await (_gateway?.DisposeAsync() ?? default);
        _provider.Dispose();
    }

    [Fact]
    public async Task Empty_board_says_what_it_has_seen_and_then_fills_live()
    {
        var page = await OpenAsync();
        await WaitForTextAsync(page, "No requests yet", "http://127.0.0.1:8080/openai", "Live");

        await AskAsync("Hello.", prompt: "Be brief.");
        await WaitForTextAsync(page, "Requests with no sources");
        await AskAsync("It lasts.");
        await WaitForTextAsync(page, "Answers that cite nothing");
        await AskAsync("It lasts [guide.pdf].");
        await WaitForTextAsync(page, "Citations that could not be read", "[guide.pdf]", "--explain");
        await CiteAsync("It lasts five years.", "The warranty lasts five years.");

        await WaitForTextAsync(page, "It lasts five years.", "1 wrong", "4 answers");
        Assert.Null(await page.QuerySelectorAsync(".notice"));
        Assert.Empty(_errors);
    }

    [Theory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task Keyboard_alone_walks_from_a_problem_rate_to_an_answer_to_its_passage(int width)
    {
        var page = await OpenAsync(route: Transcript);
        await page.SetViewportAsync(new() { Width = width, Height = 800 });
        await AskAsync("The warranty lasts two years [2].", "prompt=v1");
        await AskAsync("The warranty lasts two years [2].", "prompt=v2");
        await AskAsync("😀 The warranty lasts five years [2]. Descale it with citric acid [2].", "prompt=v2");

        await FollowAsync(page, "#pages a[href='/quality']", "Compare by", "prompt");
        await FollowAsync(page, ".tabs a[href$='label.prompt']", "v2", "1 of 2", "0 of 1");
        await FollowAsync(page, "tbody a[href*='problem=true']", "1 answer", "2 unsupported");
        await FollowAsync(page, "tbody a", "Why?", "The passage lacks: five years.", "Supplied and not cited");
        Assert.Equal(["The warranty lasts two years from the day of sale."], await TextsAsync(page, ".panel mark"));
        Assert.Equal(["😀 The warranty lasts five years! (Unsupported)", "Descale it with citric acid! (Unsupported)"], await TextsAsync(page, ".answer .claim"));

        await TabToAsync(page, ".claim + .claim");
        await page.Keyboard.PressAsync("Enter");
        await page.ReloadAsync();

        await WaitForTextAsync(page, "Better source: 1 Descaling");
        Assert.Empty(_errors);
    }

    [Fact]
    public async Task Every_figure_leads_to_as_many_rows()
    {
        var page = await OpenAsync(route: Transcript);
        await AskAsync("The warranty lasts two years [2]. It is blue [7]. The warranty lasts five years [2].", "prompt=v1");
        await AskAsync("The warranty lasts two years [2].", "prompt=v2");
        await AskAsync("The warranty is blue.", "prompt=v2");
        await CiteAsync("It lasts five years.", "The warranty lasts five years.");

        foreach (var path in new[] { "quality?by=day&hours=1", "quality?by=label.prompt&q=blue", "?problem=true", "sources" })
        {
            await page.GoToAsync($"{_gateway!.Host.AdminUrl}{path}", WaitUntilNavigation.DOMContentLoaded);
            await page.WaitForSelectorAsync(".share a, td.number a");
            var figures = await page.EvaluateExpressionAsync<string[][]>("[...document.querySelectorAll('.share a, td.number a')].map(a => [a.href, a.textContent])");
            foreach (var figure in figures.DistinctBy(figure => (figure[0], figure[1])))
            {
                await page.GoToAsync(figure[0], WaitUntilNavigation.DOMContentLoaded);
                await page.WaitForSelectorAsync("tbody tr");
                Assert.Equal((figure[0], figure[1]), (figure[0], $"{(await TextsAsync(page, "tbody tr")).Length}"));
            }
        }
    }

    [Fact]
    public async Task Filters_offer_the_values_that_exist_and_an_old_link_still_finds_its_records()
    {
        var page = await OpenAsync();
        await AskAsync("The warranty lasts two years [2].", "prompt=v1");
        await AskAsync("It is blue [7].", "prompt=v2");
        await page.ReloadAsync();

        await (await page.WaitForSelectorAsync("select[name='label.prompt']")).SelectAsync("v2");
        await FollowAsync(page, "form button", "1 answer", "It is blue");
        Assert.EndsWith("/?label.prompt=v2", page.Url);
        await FollowAsync(page, "#pages a[href^='/sources']", "2 sources");
        await FollowAsync(page, ".tabs a[href*='cited=false']", "Descaling", "Warranty");

        await page.EvaluateExpressionAsync("void setTimeout(() => location.assign('/?verdict=resolved'))");
        await Eventually.True(() => page.Url.EndsWith("/citations?verdict=resolved", StringComparison.Ordinal));
        await page.WaitForSelectorAsync("tbody tr");
        await WaitForTextAsync(page, "1 record", "two years");
    }

    [Fact]
    public async Task On_a_phone_there_is_a_way_back_to_the_claim_and_to_the_filtered_list()
    {
        var page = await OpenAsync(route: Transcript);
        await page.SetViewportAsync(new() { Width = 360, Height = 800 });
        await AskAsync("The warranty lasts five years [2].", prompt: Prompt.Replace("Warranty", new string('W', 150)));
        await page.ReloadAsync();
        await FollowAsync(page, ".tabs a[href*='problem=true']", "1 answer");
        await FollowAsync(page, "tbody a", "The passage lacks");
        Task<bool> IsFocusedAsync(string selector) => page.EvaluateExpressionAsync<bool>($"document.activeElement.matches('{selector}')");

        await TabToAsync(page, ".claim");
        await page.Keyboard.PressAsync("Enter");
        Assert.True(await IsFocusedAsync(".panel button"));
        await page.Keyboard.PressAsync("Enter");
        Assert.True(await IsFocusedAsync(".claim"));

        Assert.EndsWith("/?problem=true", await page.EvaluateExpressionAsync<string>("document.querySelector('main header a').href"));
    }

    [Fact]
    public async Task Every_label_can_be_chosen()
    {
        var page = await OpenAsync();
        await AskAsync("It lasts [2].", "a=1,b=1,c=1,d=1,user=u1");
        await page.ReloadAsync();

        await (await page.WaitForSelectorAsync("form button[type=button]")).ClickAsync();
        await page.SelectAsync("select[name='label.user']", "u1");
        await FollowAsync(page, "form button", "1 answer");

        Assert.EndsWith("/?label.user=u1", page.Url);
    }

    [Fact]
    public async Task Keyboard_alone_searches_and_opens_a_mismatch_that_shows_what_differs()
    {
        var page = await OpenAsync();
        await CiteAsync("It lasts two years.", "The warranty lasts two years.");
        await CiteAsync("It lasts five years.", "The warranty lasts five years.");
        await FollowAsync(page, "#pages a[href='/citations']", "two years", "five years");

        await TabToAsync(page, "input[name=q]");
        await page.Keyboard.TypeAsync("five");
        await PressEnterToNavigateAsync(page);
        await WaitForTextAsync(page, "five years", "Live");
        Assert.EndsWith("/citations?q=five", page.Url);
        Assert.DoesNotContain("two years", await TextAsync(page));

        await TabToAsync(page, "tbody a");
        await PressEnterToNavigateAsync(page);
        await page.ReloadAsync();
        await WaitForTextAsync(page, "The claim", "What the source says there");
        Assert.Equal(["five", "two"], await TextsAsync(page, "del, ins"));

        await TabToAsync(page, "dd a[href^='/exchanges/']");
        await PressEnterToNavigateAsync(page);
        await WaitForTextAsync(page, "Its claims, in order", "record.transcript: true", "What the source says there");
        Assert.Empty(_errors);
    }

    [Fact]
    public async Task Text_from_models_and_documents_stays_text()
    {
        var page = await OpenAsync(route: Transcript);
        var label = Uri.EscapeDataString(Hostile[..30]);
        _provider.Answer("/v1/messages", Message(TextBlock(Hostile, WebCitation("javascript:alert(1)", Hostile))));
        var request = $$"""{"messages":[{"role":"user","content":{{Wire.Quote(Hostile)}}}]}""";
        await SendAsync("/observe/v1/messages", request, $"{label}={Uri.EscapeDataString(Hostile)},__proto__=x");
        var record = Assert.Single(await _gateway!.RecordsAsync());

        string[] lists = ["", $"quality?by=label.{label}", "sources", $"citations?route=observe&url={Uri.EscapeDataString(record.Url!)}"];
        foreach (var path in lists.Concat([$"citations/{record.Id}", $"exchanges/{record.ExchangeId}"]))
        {
            var response = await page.GoToAsync($"{_gateway.Host.AdminUrl}{path}", WaitUntilNavigation.DOMContentLoaded);
            await WaitForTextAsync(page, Hostile);

            Assert.StartsWith("default-src 'none'; script-src 'self';", response.Headers["content-security-policy"]);
            Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('main img, main script, a[href^=javascript]').length"));
        }

        Assert.Empty(_errors);
    }

    [Fact]
    public async Task Theme_follows_the_system_and_the_switch()
    {
        var page = await OpenAsync();
        Task<string> BackgroundAsync() => page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).backgroundColor");
        var light = await BackgroundAsync();

        await page.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
        Assert.NotEqual(light, await BackgroundAsync());
        await page.ClickAsync("#theme");
        Assert.Equal(light, await BackgroundAsync());
    }

    [Fact]
    public async Task Board_asks_for_the_token_and_keeps_it_out_of_the_url()
    {
        var page = await OpenAsync("admin: { token: s3cret }\n");
        await CiteAsync("It lasts two years.", "The warranty lasts two years.");
        await WaitForTextAsync(page, "needs its admin token");

        await page.Keyboard.TypeAsync("s3cret\n");

        await WaitForTextAsync(page, "It lasts two years.", "Live");
        Assert.DoesNotContain("s3cret", page.Url);
    }

    private static Task<string> TextAsync(IPage page) => page.EvaluateExpressionAsync<string>("document.body.innerText");

    private static Task<string[]> TextsAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

    /// <summary>By keyboard. The page that it leads to has to fit the window's width.</summary>
    private static async Task FollowAsync(IPage page, string selector, params string[] texts)
    {
        await TabToAsync(page, selector);
        await PressEnterToNavigateAsync(page);
        await WaitForTextAsync(page, texts);
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), page.Url);
    }

    private static Task WaitForTextAsync(IPage page, params string[] texts) =>
        Eventually.True(async () => await TextAsync(page) is var shown && texts.All(shown.Contains), $"the page shows {string.Join(", ", texts)}");

    private static Task PressEnterToNavigateAsync(IPage page) =>
        Task.WhenAll(page.WaitForNavigationAsync(new() { WaitUntil = [WaitUntilNavigation.DOMContentLoaded] }), page.Keyboard.PressAsync("Enter"));

    private static Task TabToAsync(IPage page, string selector) => Eventually.True(
        async () =>
        {
            await page.Keyboard.PressAsync("Tab");
            return await page.EvaluateFunctionAsync<bool>("selector => document.activeElement.matches(selector)", selector);
        },
        $"Tab reaches {selector}");

    private async Task<IPage> OpenAsync(string settings = "", string route = "")
    {
        _context = await (await chromium.Browser.Value).CreateBrowserContextAsync();
        _gateway = await GatewayFixture.StartAsync(settings + GatewayFixture.RoutePerMode(_provider.Url, route));
        var page = await _context.NewPageAsync();
        page.PageError += (_, error) => _errors.Enqueue(error.Message);
        page.Console += (_, line) => _errors.Enqueue(line.Message.Text);
        await page.GoToAsync(_gateway.Host.AdminUrl.ToString(), WaitUntilNavigation.Load);
        return page;
    }

    private async Task SendAsync(string path, string request, string labels) =>
        await (await StreamingClient.SendAsync(_gateway!.Proxy, StreamingClient.Post(path, request, ("Citations-Labels", labels)))).ReadToEndAsync();

    private Task AskAsync(string answer, string labels = "", string prompt = Prompt)
    {
        _provider.Answer(Wire.Chat.Path, Wire.Chat.Stream(answer));
        return SendAsync($"/observe{Wire.Chat.Path}", Wire.Chat.Request(prompt), labels);
    }

    private Task<StreamingClient> CiteAsync(string claim, string quote)
    {
        _provider.Answer("/v1/messages", Start + Block(0, claim, CharCitation(quote, 0, 29)) + End);
        return _gateway!.PostAsync("/observe/v1/messages", Documents.Request(Documents.Text("The warranty lasts two years.")));
    }

    public sealed class Chromium : IAsyncDisposable
    {
        public Lazy<Task<IBrowser>> Browser { get; } = new(async () => await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = ExternalTool.Require("chromium"),
            DefaultViewport = new() { Width = 1280, Height = 900 },

            // Chromium does not start as root with its sandbox on.
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
        }));

        public ValueTask DisposeAsync() => Browser is { IsValueCreated: true, Value.IsCompletedSuccessfully: true } ? Browser.Value.Result.DisposeAsync() : default;
    }
}
