using System.Xml.Linq;
using Faultwave.Reports;
using Microsoft.Playwright;

namespace Faultwave.Tests.Reports;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    /// <summary>The pairs of labels that overlap, and the labels cut off by their figure's edge, as the browser's own fonts draw them.</summary>
    private const string Collisions = """
        () => [...document.querySelectorAll("figure svg")].flatMap(svg => {
          const frame = svg.getBoundingClientRect();
          const labels = [...svg.querySelectorAll("text")].map(text => {
            const box = text.getBoundingClientRect(), [x, y] = text.hasAttribute("transform") ? [0.2 * box.width, 1] : [1, 0.2 * box.height];
            return { text: text.textContent, left: box.left + x, right: box.right - x, top: box.top + y, bottom: box.bottom - y };
          });
          return labels.flatMap((a, i) => [
            ...(a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom ? [`cut off: ${a.text}`] : []),
            ...labels.slice(0, i).filter(b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
              .map(b => `${a.text} overlaps ${b.text}`),
          ]);
        })
        """;

    private const string Hostile = Gallery.Hostile;

    private static readonly Lazy<ReportSection> Everything = new(() => new ReportSection(Hostile)
    {
        Answer = [new Fact(Hostile, Hostile, Hostile), new Fact("Mw", "6.30", "90%: 6.25 to 6.34")],
        Lead = Gallery.Figures[1],
        Warnings = [Hostile],
        Evidence =
        [
            new Heading(Hostile), new Paragraph(Hostile), Gallery.Figures[0], .. Gallery.Figures.Skip(2),
            new Table(Hostile, [Hostile, "Moment", "Time"],
            [
                ["S10", "2.0×10¹⁸", "2008-10-06 08:30:45"], ["S9", "n/a", "2008-09-25 01:47:11"], ["S1", "-5", "2009-01-01 00:00:00"],
                ["S2", "9.5×10¹⁷", "2008-10-06 12:10:31"], ["S3", "1,094", "2010-01-01 00:00:00"], ["S4", "20 km", "2011-01-01 00:00:00"],
            ]),
        ],
        LeftOut = [new Rejection(Hostile, Hostile)],
        Choices = [Hostile],
        Citations = [Hostile],
    });

    private readonly TempFolder folder = new();
    private readonly List<string> complaints = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Markup_and_Chinese_show_as_text_with_no_error_and_no_request()
    {
        IPage page = await Open([Everything.Value]);
        Assert.Equal(Hostile, await page.TitleAsync());
        foreach (string place in new[] { "h1", ".notice", "h2", "dt", "dd b", ".warnings li", "h3", "th", ".notes li", "pre" })
        {
            Assert.Equal(Hostile, await page.Locator(place).First.TextContentAsync());
        }

        Assert.Contains(Hostile, await page.Locator("svg text").AllTextContentsAsync());
        Assert.Equal((0, 1), (await page.Locator("img").CountAsync(), await page.Locator("script").CountAsync()));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task The_watch_for_errors_and_requests_does_catch_them()
    {
        await browser.Open(folder.Write("bad.html", "<img src=missing.png><script>throw new Error('broken')</script>"), complaints);
        Assert.Contains(complaints, complaint => complaint.Contains("broken"));
        Assert.Contains(complaints, complaint => complaint.StartsWith("request:", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Tables_sort_names_numbers_and_times_with_gaps_last()
    {
        ILocator table = (await Open([Everything.Value])).Locator("table").First;
        async Task<string> SortedBy(int column)
        {
            await table.Locator("th button").Nth(column).ClickAsync();
            return string.Join(' ', await table.Locator("td:first-child").AllTextContentsAsync());
        }

        Assert.Equal("S1 S2 S3 S4 S9 S10", await SortedBy(0));
        Assert.Equal("S1 S4 S3 S2 S10 S9", await SortedBy(1));
        Assert.Equal("S10 S2 S3 S4 S1 S9", await SortedBy(1));
        Assert.Equal("S9 S10 S2 S1 S3 S4", await SortedBy(2));
    }

    [Fact]
    public async Task A_figure_downloads_as_SVG_and_its_numbers_as_CSV()
    {
        IPage page = await Open([Everything.Value]);
        async Task<string> Saved(string kind)
        {
            IDownload download = await page.RunAndWaitForDownloadAsync(() => page.Locator($"section [data-save={kind}]").First.ClickAsync());
            Assert.EndsWith($"charts.{kind}", download.SuggestedFilename);
            return await File.ReadAllTextAsync(await download.PathAsync());
        }

        Assert.Equal(Gallery.Figures[0].Csv, await Saved("csv"));
        static IEnumerable<string> Contents(string svg) => XDocument.Parse(svg).Descendants().Select(element =>
            $"{element.Name} {element.Value} "
            + string.Concat(element.Attributes().Where(item => !item.IsNamespaceDeclaration).Select(item => item.Value)));
        Assert.Equal(Contents(Gallery.Figures[0].Svg), Contents(await Saved("svg")));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task The_answers_and_warnings_of_three_steps_fit_the_first_screen()
    {
        ReportSection step = Everything.Value with
        {
            Answer = [.. Enumerable.Repeat(new Fact("Depth", "11.5 km", "90%: 9.0 to 13.5"), 7)],
            Warnings = [.. Enumerable.Repeat("The azimuthal gap is 190°, so the strike is less sure than its interval.", 12)],
            Evidence = [],
        };
        IPage page = await Open([step, step, step]);
        double[] bottoms = await page.EvaluateAsync<double[]>(
            "() => [...document.querySelectorAll('.answer')].map(card => card.getBoundingClientRect().bottom)");
        Assert.Equal(3, bottoms.Count(bottom => bottom is > 0 and <= 720));
    }

    [Fact]
    public async Task Nothing_spills_off_a_phone_or_a_printed_page()
    {
        const string Spill = "() => document.documentElement.scrollWidth - innerWidth";
        IPage page = await Open([Everything.Value], width: 360);
        Assert.Equal(0, await page.EvaluateAsync<int>(Spill));

        await page.SetViewportSizeAsync(700, 1000);
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        Assert.Equal(0, await page.EvaluateAsync<int>(Spill));
        Assert.False(await page.Locator("[data-save]").First.IsVisibleAsync());
        Assert.True(await page.EvaluateAsync<bool>(
            "() => [...document.querySelectorAll('.table, .drawing')].every(box => box.scrollWidth <= box.clientWidth)"));
    }

    [Fact]
    public async Task With_200_stations_no_labels_collide_and_the_page_is_under_10_MB()
    {
        Figure[] fits = [.. Gallery.Traces(200).ToFigures("fits", "Fits.")];

        // Three times over, as for three components.
        IPage page = await Open([Everything.Value with { Evidence = [.. Everything.Value.Evidence, .. fits, .. fits, .. fits] }]);
        Assert.InRange(new FileInfo(folder["report.html"]).Length, 1, 10_000_000);
        Assert.Empty(await page.EvaluateAsync<string[]>(Collisions));
    }

    [Theory]
    [InlineData("yunnan-catalog")]
    [InlineData("ridgecrest")]
    [InlineData("demo")]
    public async Task A_whole_run_s_report_is_clean(string study)
    {
        Product.Result(folder["run"], study == "demo" ? [study] : ["run", SharedData.Study(study)]);
        IPage page = await browser.Open(folder["run/report.html"], complaints);
        Assert.InRange(await page.Locator("figure svg").CountAsync(), 3, 100);
        Assert.Empty(await page.EvaluateAsync<string[]>(Collisions));
        Assert.Empty(complaints);
    }

    private Task<IPage> Open(ReportSection[] sections, int width = 1280) => browser.Open(
        folder.Write("report.html", ReportHtml.Render(new Report(Hostile, sections, Hostile, "1.0") { Notice = Hostile })), complaints, width);
}
