using Faultwave.Formats;
using Faultwave.Formats.Text;
using Faultwave.Numerics;

namespace Faultwave.Tests.Formats;

public class KikuchiKanamoriFileTests
{
    private const string Title = "Test 01/06/23 20:33 vel. -16.15-173.40  30.00 20 33 14.00\n";
    private const string Velocity = "HRV 43 8.96\n 1.59 -177.93 58.39 0.063 7.61 1\n 1 1 1\n 0 0 1\n 2.0 1.0\n 0.2E+03 4 0.5\n 0 1\n 1 0\n";

    [Fact]
    public void The_Denali_example_is_read_whole()
    {
        string path = SharedData.Path("teleseismic/denali-2002-11-03-kikuchi-kanamori/waveforms.txt");
        PreparedWindows file = KikuchiKanamoriFile.Read(path);

        Assert.True(KikuchiKanamoriFile.Recognizes(File.ReadAllBytes(path)));
        Assert.Equal((63.74, -147.69, 10.0), (file.Epicenter!.Value.LatitudeDeg, file.Epicenter.Value.LongitudeDeg, file.DepthKm));
        Assert.Equal((13, 11), (file.Windows.Count(window => window.Wave == "P"), file.Windows.Count(window => window.Wave == "SH")));
        PreparedWindow first = file.Windows[0];
        Assert.Equal(("DUG.P", 31.21, 122.33, 0.081, -20.0, 480),
            (first.Id, first.Path.DistanceDeg, first.Path.AzimuthDeg, first.SlownessSKm, first.StartS, first.DisplacementM.Length));
        Assert.Equal(12.84e-8, first.SpreadingPerM, 1e-14);
        Assert.Equal(154.8e-6, Statistics.Peak(first.DisplacementM), 1e-9);
    }

    [Fact]
    public void Velocity_is_integrated_and_gains_are_divided_out() =>
        Assert.Equal(100e-6, Read(Title + Velocity).Windows[0].DisplacementM[^1], 1e-12);

    [Theory]
    [InlineData(" 0 0 1\n 2.0 1.0\n", " 1 0 0\n 2.0 1.0\n -1 0\n", "remove the instrument")]
    [InlineData(" 1 1 1", " 1 4 1", "PP")]
    [InlineData(" 1 1 1", " 1 1 2", "vertical")]
    [InlineData("7.61 1", "7.61 999", "switches a window off")]
    public void A_window_that_cannot_be_modelled_is_left_out(string from, string to, string reason)
    {
        PreparedWindows file = Read(Title + Velocity.Replace(from, to) + Velocity);
        Assert.Contains(reason, Assert.Single(file.LeftOut).Reason);
        Assert.Single(file.Windows);
    }

    [Theory]
    [InlineData(" 1 0\n", " 1\n", "fort.1:9: the file ends")]
    [InlineData("0.063", "6.9", "fort.1:3: the distance")]
    [InlineData(" 0 1\n 1 0", " 0 ***\n 1 0", "fort.1:8:")]
    public void Damage_is_named_by_its_line(string from, string to, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Title + Velocity.Replace(from, to))).Message);

    private static PreparedWindows Read(string text) => KikuchiKanamoriFile.Read(new TextFile("fort.1", text));
}
