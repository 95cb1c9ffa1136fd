using System.Globalization;
using Faultwave.Formats.Text;
using Faultwave.GroundMotion;
using Faultwave.Tests.Support;

namespace Faultwave.Tests.GroundMotion;

public class OscillatorTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(0.3)]
    public void AStepOvershootsAsTheClosedFormSays(double damping)
    {
        double[] step = [.. Enumerable.Repeat(1.0, 20_000)];
        double want = 1 + Math.Exp(-Math.PI * damping / Math.Sqrt(1 - (damping * damping)));
        Assert.All(new OscillatorBank([30, 0.5, 7, 1, 2], damping, 0.001).PseudoAccelerations(step), psa => Assert.Equal(want, psa, 1e-4));
    }

    [Fact]
    public void SpectrumMatchesPeer()
    {
        double[] record =
        [
            .. File.ReadLines(SharedData.Path("ground-motion/records/peer/RSN8883_14383980_13849090.AT2")).Skip(4)
                .SelectMany(TextValue.Words).Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];
        var rows = SharedData.Rows("ground-motion/records/peer/RSN8883-peer-psa.csv").Where(row => row["damping"] == "0.05").ToList();
        double[] got = new OscillatorBank([.. rows.Select(row => row.Number("period_s"))], 0.05, 0.005).PseudoAccelerations(record);
        Assert.All(rows, (row, i) => Assert.Equal(1, got[i] / row.Number("h2_090_g"), row.Number("period_s") < 0.05 ? 0.01 : 2e-4));
    }

    [Fact]
    public void MeasuresOfASineMatchTheirClosedForms()
    {
        double[] sine = [.. Enumerable.Range(0, 10_001).Select(i => 2 * Math.Cos(Math.Tau * i * 0.001))];
        var got = IntensityMeasures.Of(sine, 0.001);
        Assert.Equal(2, got.PgaMS2, 1e-9);
        Assert.Equal(2 / Math.Tau, got.PgvMS, 1e-5);
        Assert.Equal(4 / Math.Tau / Math.Tau, got.PgdM, 1e-5);
        Assert.Equal(Math.PI / (2 * 9.80665) * 20, got.AriasMS, 1e-6);
        Assert.Equal(7, got.Duration5To75S, 1e-3);
        Assert.Equal(9, got.Duration5To95S, 1e-3);
    }
}
