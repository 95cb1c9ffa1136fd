using System.IO.Compression;
using System.Xml.Linq;
using Faultwave.Numerics;
using Faultwave.Reports;
using Faultwave.Reports.Drawing;

namespace Faultwave.Tests.Reports;

public class ChartTests
{
    [Fact]
    public void A_column_of_charts_has_one_axis_title_unless_their_units_differ()
    {
        static Chart Over(double end) => new Chart("Time (s)", "Count").Line([0, end], [0, 1]);
        static int Titles(params Chart[] charts) => XDocument.Parse(new PanelGrid(1, charts).ToFigure("f", "").Svg).Descendants()
            .Count(element => element.Name.LocalName == "text" && element.Value.StartsWith("Time", StringComparison.Ordinal));
        Assert.Equal(1, Titles(Over(10), Over(20)));
        Assert.Equal(2, Titles(Over(10), new Chart("Time (days)", "Count").Line([0, 1], [0, 1])));
    }

    [Fact]
    public void A_name_takes_the_side_of_its_point_that_no_curve_crosses()
    {
        static double Across(double lineEnd) => (double)XDocument.Parse(
            new Chart(new Axis("x") { Min = -1, Max = 1 }, "y").Line([0, lineEnd], [0, 0]).Label(0, 0, "name").ToFigure("f", "").Svg)
            .Descendants().Single(element => element.Name.LocalName == "text" && element.Value == "name").Attribute("x")!;
        Assert.InRange(Across(-1) - Across(1), 30, 60);
    }

    [Theory]
    [InlineData("Q = 180 f^0.45 <b>", "Q = 180 f<sup>0.45</sup> &lt;b&gt;")]
    [InlineData("r^-1.3 at STA^2", "r<sup>-1.3</sup> at STA^2")]
    public void Powers_are_raised_in_prose_and_names_are_left_alone(string text, string html) => Assert.Equal(html, Markup.Prose(text));

    [Fact]
    public void Every_figure_is_XML_with_no_ids_and_keeps_markup_as_text()
    {
        Figure[] figures = [.. Gallery.Figures];
        Assert.All(figures, figure =>
        {
            Assert.Empty(figure.Elements("img").Concat(figure.Elements("script")));
            IEnumerable<string> shapes = figure.Svg.Split('\n').Where(line => !line.StartsWith("<image", StringComparison.Ordinal));
            Assert.DoesNotMatch(@" id=|url\(|NaN|Infinity|∞", string.Concat(shapes));
        });
        Assert.Contains(Gallery.Hostile, figures[0].Texts());
    }

    [Fact]
    public void Characters_that_XML_forbids_do_not_break_a_figure() =>
        Assert.Contains("a\uFFFD\uFFFDb", new Chart("a\0\uD800b", "y").Line([0, 1], [0, 1]).ToFigure("f", "\u0001").Texts());

    [Fact]
    public void A_million_samples_are_thinned_and_keep_a_spike_of_one_sample()
    {
        double[] samples = [.. Enumerable.Range(0, 1_000_000).Select(i => i switch { 123_457 => 7.5, 900_001 => -3.25, _ => Math.Sin(i) })];
        Figure figure = new Chart("Time (s)", "Height (m)").Samples(0, 0.001, samples, pen: Palette.Green).ToFigure("f", "");
        Assert.InRange(figure.Svg.Length + figure.Csv.Length, 1, 100_000);
        Assert.Contains(",123.457,7.5\n", figure.Csv);
        Assert.Contains(",900.001,-3.25\n", figure.Csv);

        // The spikes stand 6.5 and 2.25 clear of a band that is 2 high.
        double[] heights = [.. figure.Line(Palette.Green).Select(at => at.Y).Order()];
        Assert.Equal(6.5 / 2.25, (heights[1] - heights[0]) / (heights[^1] - heights[^2]), 0.03);
    }

    [Fact]
    public void A_point_is_drawn_at_its_ticks_on_log_and_reversed_axes()
    {
        Figure figure = new Chart(Axis.Log("Hz") with { Min = 0.01, Max = 100 }, Axis.Down("km") with { Min = 0, Max = 70 })
            .Points([0.1], [60]).ToFigure("f", "");
        double Tick(string text, string coordinate) => figure.Elements("text").Single(label => label.Value == text).Number(coordinate);
        Assert.Equal(Tick("0.1", "x"), figure.Elements("circle").Single().Number("cx"), 0.1);
        Assert.Equal(Tick("60", "y") - 4.2, figure.Elements("circle").Single().Number("cy"), 0.1);
        Assert.True(Tick("60", "y") > Tick("20", "y"));
    }

    [Theory]
    [InlineData(false, 0, 3.2e18, "M (10¹⁸ N m)", "0.0 0.5 1.0 1.5 2.0 2.5 3.0")]
    [InlineData(false, -0.3, 0.3, "M (N m)", "−0.3 −0.2 −0.1 0.0 0.1 0.2 0.3")]
    [InlineData(true, 0.3, 25, "M (N m)", "0.5 1 2 5 10 20")]
    [InlineData(true, 1e-9, 1e-5, "M (N m)", "10⁻⁹ 10⁻⁸ 10⁻⁷ 10⁻⁶ 10⁻⁵")]
    [InlineData(true, 30, 90, "M (N m)", "30 40 50 60 70 80 90")]
    public void Ticks_are_round_numbers(bool log, double min, double max, string title, string labels)
    {
        var ticks = Ticks.For(new Scale(new Axis("M (N m)") { IsLog = log }, [], [min, max]), 500, horizontal: true);
        Assert.Equal((title, labels), (ticks.Title, string.Join(' ', ticks.Major.Select(tick => tick.Text))));
    }

    [Fact]
    public void Any_range_gets_distinct_ticks_that_do_not_touch()
    {
        var random = new RandomStream(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double min = Math.Pow(10, random.Uniform(-20, 20)), max = min * (1 + Math.Pow(10, random.Uniform(-4, 12)));
            double length = random.Uniform(200, 800);
            var scale = new Scale(new Axis("x") { IsLog = trial % 2 == 0 }, [], [min, max]);
            var ticks = Ticks.For(scale, length, horizontal: true);
            Assert.True(ticks.Major.Count >= 1, Invariant($"{min} to {max}"));
            Assert.Distinct(ticks.Major.Select(tick => tick.Text));
            Assert.All(ticks.Major.Zip(ticks.Major.Skip(1)), pair => Assert.True(
                length * (scale.Fraction(pair.Second.Value) - scale.Fraction(pair.First.Value))
                > TextStyle.Plain.Width(pair.First.Text + pair.Second.Text) / 2));
        }
    }

    [Fact]
    public void Empty_constant_and_unusable_series_still_draw()
    {
        double[][] series = [[], [5], [0, 0], [double.NaN, double.PositiveInfinity], [-1, -2], [1e-300, 1e300]];
        foreach ((double[] values, Axis axis) in series.SelectMany(values => new[] { (values, new Axis("x")), (values, Axis.Log("x")) }))
        {
            Figure figure = new Chart(axis, axis).Line(values, values).Band(values, values, values).Bars(values, values, 1)
                .ErrorBars(values, values, values).ColoredPoints(values, values, values, new ColorScale(axis, Ramp.Diverging)).ToFigure("f", "");
            Assert.DoesNotMatch("(d|x|y)=\"[^\"]*(NaN|Infinity|∞)", figure.Svg);
            Assert.Contains(figure.Texts(), text => text.StartsWith('x'));
        }
    }

    [Fact]
    public void A_heat_map_puts_each_value_in_its_cell()
    {
        Figure figure = new Chart("x", Axis.Down("y")).HeatMap([1, 0], [0, 1], (i, j) => i + (2 * j), "v").ToFigure("f", "");
        byte[] png = Convert.FromBase64String(figure.Elements("image").First().Attributes().Last().Value.Split(',')[1]);
        using var zlib = new ZLibStream(new MemoryStream(png[(png.AsSpan().IndexOf("IDAT"u8) + 4)..]), CompressionMode.Decompress);
        using var pixels = new MemoryStream();
        zlib.CopyTo(pixels);
        byte[] shades = pixels.ToArray();
        int width = (png[18] * 256) + png[19];

        // The xs were given right to left, so the corners from the top left hold 1, 0, 3 and 2, on shades 1 to 129.
        Assert.Equal([44, 1, 129, 86], new int[] { shades[1], shades[width], shades[^width], shades[^1] });
    }

    [Fact]
    public void Stacked_charts_put_one_x_at_one_place()
    {
        Chart upper = new Chart("km", "a").Points([5, 0], [1, 2]), lower = new Chart("km", "b").Points([5, 30], [1e3, 2e3]);
        Figure figure = new PanelGrid(1, upper, lower).ToFigure("f", "");
        Assert.Equal(figure.Elements("circle").First().Number("cx"), figure.Elements("circle").ElementAt(2).Number("cx"));
    }

    [Fact]
    public void The_CSV_has_a_column_for_each_quantity_and_quotes_names()
    {
        Chart first = new Chart("Depth (km)", "Misfit").Line([1.5], [0.25], "=a,b"), second = new Chart("Depth (km)", "Mw").Points([2], [6.3], "c");
        Assert.Equal(
            "Panel,Series,Depth (km),Misfit,Mw\na,\"'=a,b\",1.5,0.25,\nb,c,2,,6.3\n", new PanelGrid(2, first, second).ToFigure("f", "").Csv);
    }

    [Fact]
    public void Two_hundred_stations_fill_printable_pages_and_each_keeps_its_name()
    {
        Figure[] pages = [.. Gallery.Traces(200).ToFigures("fits", "Fits.")];
        Assert.Distinct(pages.Select(page => page.Name));
        Assert.All(pages, page => Assert.InRange(page.Elements("svg").Single().Number("height"), 500, 1.4 * 900));
        Assert.Equal(199, pages.SelectMany(page => page.Texts()).Count(text => text.StartsWith("XX.S", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(3.548e18, "3.55×10¹⁸", "3.55×10¹⁸")]
    [InlineData(0.00099996, "0.00100", "0.001")]
    [InlineData(-12345, "-12300", "-12300")]
    [InlineData(2e-7, "2.00×10⁻⁷", "2×10⁻⁷")]
    [InlineData(100, "100", "100")]
    [InlineData(double.NaN, "n/a", "n/a")]
    public void Numbers_keep_three_figures(double value, string significant, string brief) =>
        Assert.Equal((significant, brief), (Numbers.Significant(value), Numbers.Short(value)));

    [Fact]
    public void Zero_has_no_sign() =>
        Assert.Equal(("0.00", "0.0", "+0.1"), (Numbers.Fixed(-0.001, 2), Numbers.Signed(0.01, 1), Numbers.Signed(0.1, 1)));
}
