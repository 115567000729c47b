using PuppeteerSharp;
using Tailcut.Cli.Tests.Verbs.Analyze;

namespace Tailcut.Cli.Tests.Output;

public sealed class HtmlReportTests : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>&</style>";

    // The contrast of each visible text with the page, by the formula of the Web Content Accessibility Guidelines.
    private const string LeastContrast = """
        (() => {
          const light = colour => colour.match(/[\d.]+/g).slice(0, 3).map(v => v / 255)
            .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
            .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0) + 0.05;
          const page = light(getComputedStyle(document.body).backgroundColor);
          return Math.min(...[...document.querySelectorAll('main :is(h1, p, td, a, text)')]
            .map(e => light(getComputedStyle(e)[e.tagName == 'text' ? 'fill' : 'color']))
            .map(text => Math.max(text / page, page / text)));
        })()
        """;

    private const string VisiblePlots = """
        [...document.querySelectorAll('svg')].filter(svg => svg.getBoundingClientRect().width > 280
          && [...svg.querySelectorAll('polyline')].some(line => line.points.length > 5
            && getComputedStyle(line).stroke != 'none')).length
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task The_page_works_wide_and_narrow_light_and_dark_with_no_network()
    {
        string chromium = Peer.Find("chromium");
        _sandbox.Write(
            "runs.csv", Logs.Header + Logs.Heavy(Markup) + Logs.Heavy(new string('x', 200), 2) + Logs.Steady("steady"));
        _sandbox.Tailcut("analyze", "runs.csv", "--html", "report.html").Expect(0);
        await using IBrowser browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = chromium,
            Timeout = 120_000,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
                .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
            ],
        });
        IPage page = await browser.NewPageAsync();
        List<string> events = [];
        page.Request += (_, request) => events.Add(request.Request.Url);
        page.Console += (_, message) => events.Add(message.Message.Text);
        string address = new Uri(_sandbox.PathOf("report.html")).AbsoluteUri;
        await page.GoToAsync(address);

        HashSet<string> backgrounds = [];
        foreach ((int width, string scheme) in ((int, string)[])[(1280, "light"), (1280, "dark"), (360, "light"),
            (360, "dark")])
        {
            await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
            await page.EmulateMediaFeaturesAsync(
                [new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme }]);
            backgrounds.Add(
                await page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).backgroundColor"));
            Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, width);
            Assert.InRange(await page.EvaluateExpressionAsync<double>(
                "document.querySelector('h1').getBoundingClientRect().top"), 0, 150);
            Assert.InRange(await page.EvaluateExpressionAsync<double>(LeastContrast), 4.5, 21);
            Assert.Equal(3, await page.EvaluateExpressionAsync<int>(VisiblePlots));
        }

        Assert.Equal(2, backgrounds.Count);
        Assert.Contains(Markup, await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('.overview a')].map(a => a.textContent)"));
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.images.length + document.scripts.length"));

        await page.ClickAsync("a[href='#instance-3']");
        Assert.Matches("^← All instances · steady\\s+Restarts do not help",
            await page.EvaluateExpressionAsync<string>("document.body.innerText"));
        Assert.Equal(3, await page.EvaluateExpressionAsync<int>(VisiblePlots));
        await page.ClickAsync("#instance-3 a");
        Assert.Contains("3 instances", await page.EvaluateExpressionAsync<string>("document.body.innerText"),
            StringComparison.Ordinal);
        Assert.Equal([address], events);

        _sandbox.Write("two.csv", Logs.TwoSolvers(Markup, new string('x', 200)));
        _sandbox.Tailcut("analyze", "two.csv", "--html", "two.html").Expect(0);
        await page.GoToAsync(new Uri(_sandbox.PathOf("two.html")).AbsoluteUri);
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, 360);
        Assert.Equal(2, await page.EvaluateExpressionAsync<int>(VisiblePlots));
        Assert.Equal(40, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('main ellipse').length"));
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.images.length + document.scripts.length"));
    }
}
