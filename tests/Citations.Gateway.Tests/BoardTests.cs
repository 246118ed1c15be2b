using System.Collections.Concurrent;
using Citations.Gateway.Tests.Support;
using PuppeteerSharp;
using static Citations.Testing.AnthropicWire;

namespace Citations.Gateway.Tests;

/// <summary>The board in headless Chromium.</summary>
public sealed class BoardTests(BoardTests.Chromium chromium) : IClassFixture<BoardTests.Chromium>, IAsyncDisposable
{
    private const string Hostile = "<img src=x onerror=\"document.title='owned'\"><script>document.title='owned'</script>";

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
    public async Task Empty_board_says_how_to_start_and_then_fills_live()
    {
        var page = await OpenAsync();
        await WaitForTextAsync(page, "No citations yet", "curl http://127.0.0.1:8080/openai", "Live");

        await CiteAsync("It lasts five years.", "The warranty lasts five years.");

        await WaitForTextAsync(page, "It lasts five years.", "1 wrong");
        await page.WaitForSelectorAsync("svg.chart rect.mismatch");
        Assert.DoesNotContain("No citations yet", await TextAsync(page));
        Assert.Empty(_errors);
    }

    [Fact]
    public async Task Keyboard_alone_searches_and_opens_a_mismatch_that_shows_what_differs()
    {
        var page = await OpenAsync();
        await CiteAsync("It lasts two years.", "The warranty lasts two years.");
        await CiteAsync("It lasts five years.", "The warranty lasts five years.");
        await WaitForTextAsync(page, "two years", "five years");

        await TabToAsync(page, "input[name=q]");
        await page.Keyboard.TypeAsync("five");
        await PressEnterToNavigateAsync(page);
        await WaitForTextAsync(page, "five years", "Live");
        Assert.EndsWith("/?q=five", page.Url);
        Assert.DoesNotContain("two years", await TextAsync(page));

        await TabToAsync(page, "tbody a");
        await PressEnterToNavigateAsync(page);
        await page.ReloadAsync();
        await WaitForTextAsync(page, "The claim", "What the source says there");
        Assert.Equal(["five", "two"], await page.EvaluateExpressionAsync<string[]>("[...document.querySelectorAll('del, ins')].map(node => node.textContent)"));

        await TabToAsync(page, "dd a[href^='/exchanges/']");
        await PressEnterToNavigateAsync(page);
        await WaitForTextAsync(page, "Completed", "1 cited, 0 consulted");
        Assert.Empty(_errors);
    }

    [Fact]
    public async Task Text_from_models_and_documents_stays_text()
    {
        var page = await OpenAsync();
        _provider.Answer("/v1/messages", Message(TextBlock(Hostile, WebCitation("javascript:alert(1)", Hostile))));
        await _gateway!.PostAsync("/observe/v1/messages", "{}");
        var record = Assert.Single(await _gateway.RecordsAsync());

        foreach (var path in new[] { $"?route=observe&url={Uri.EscapeDataString(record.Url!)}", $"citations/{record.Id}", $"exchanges/{record.ExchangeId}" })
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

    private async Task<IPage> OpenAsync(string settings = "")
    {
        _context = await (await chromium.Browser.Value).CreateBrowserContextAsync();
        _gateway = await GatewayFixture.StartAsync(settings + GatewayFixture.RoutePerMode(_provider.Url));
        var page = await _context.NewPageAsync();
        page.PageError += (_, error) => _errors.Enqueue(error.Message);
        page.Console += (_, line) => _errors.Enqueue(line.Message.Text);
        await page.GoToAsync(_gateway.Host.AdminUrl.ToString(), WaitUntilNavigation.Load);
        return page;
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
