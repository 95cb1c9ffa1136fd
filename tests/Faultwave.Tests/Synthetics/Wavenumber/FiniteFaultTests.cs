using System.Numerics.Tensors;
using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Signal;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Wavenumber;

namespace Faultwave.Tests.Synthetics.Wavenumber;

public class FiniteFaultTests(ITestOutputHelper output)
{
    private static readonly LayeredModel HalfSpace = LayeredModels.HalfSpace;

    [Theory]
    [InlineData(0, -8.689e-3, -4.298e-3, -2.747e-3)]
    [InlineData(90, -4.682e-3, -3.527e-2, -3.564e-2)]
    public void The_offset_of_a_rectangle_is_that_in_Okadas_checklist(double rakeDeg, double x, double y, double up)
    {
        // Okada (1985), table 2, case 2: a 3 by 2 fault of unit slip dipping 70°, with its lower edge 4 deep, seen from (2, 3). y is to the strike's
        // left.
        var plane = new NodalPlane(0, 70, rakeDeg);
        var rupture = new UniformRupture(plane, HalfSpace.HalfSpace.RigidityPa * 6e6, 3, 2, 0, 2, 4, 2.8, 8);
        LocalReceiver receiver = new(new Receiver("site", double.Hypot(2, 3), Angle.Atan2Deg(-3, 2)));
        Seismogram record = WavenumberSynthetics.OfFault(
            new(HalfSpace, 0.5, 128), rupture.Fault(HalfSpace), [receiver], Motion.Displacement, Work.Serial)
            .Seismograms[0];
        Direction horizontal = (record[Component.Radial][110] * Direction.From(receiver.Site.AzimuthDeg, 0))
            + (record[Component.Transverse][110] * Direction.From(receiver.Site.AzimuthDeg + 90, 0));

        double error = TensorPrimitives.Distance<double>([x, y, up], [horizontal.North, -horizontal.East, record[Component.Up][110]]);
        output.WriteLine(Invariant($"L2 {error / TensorPrimitives.Norm<double>([x, y, up]):0.0e0}"));
        Assert.InRange(error / TensorPrimitives.Norm<double>([x, y, up]), 0, 3e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(180)]
    public void A_line_rupture_has_the_directivity_of_Ben_Menahem(double azimuthDeg)
    {
        // Far along a strike-slip fault, SH is the point source's times sinc(ωτ/2), with τ = L (1/vr - cos θ / vs).
        var plane = new NodalPlane(0, 90, 0);
        var settings = new WavenumberSettings(HalfSpace, 0.5, 256) { MaxFrequencyHz = 0.4 };
        LocalReceiver[] receivers = [new(new Receiver("far", 300, azimuthDeg))];
        var point = new SourceModel(MomentTensor.DoubleCouple(plane, 1e17), 5) { TimeFunction = TimeFunction.Triangle(4) };
        KinematicFault fault = new UniformRupture(plane, 1e17, 6, 0.5, 0, 0.25, 5, 2.5, 4).Fault(HalfSpace);
        double Amplitude(WavenumberSeismograms result) => Fft.Forward(result.Seismograms[0][Component.Transverse], 256)[20].Magnitude;

        double half = Math.PI * 20 / 128 * 6 * ((1 / 2.5) - (Angle.SinCos(azimuthDeg).Cos / (HalfSpace.HalfSpace.VsMS / 1e3)));
        double ratio = Amplitude(WavenumberSynthetics.OfFault(settings, fault, receivers, Motion.Velocity, Work.Serial))
            / Amplitude(WavenumberSynthetics.OfPoint(settings, point, receivers, Motion.Velocity, Work.Serial));
        Assert.Equal(Math.Abs(Math.Sin(half) / half), ratio, 0.025);
    }

    [Fact]
    public void Cells_of_found_slip_keep_their_moment_and_the_fronts_speed()
    {
        var outline = new SlipModel(new NodalPlane(40, 50, 90), 30, 20, 5, 12, 12, []);
        SlipModel slip = outline with
        {
            Rows = [.. Enumerable.Range(0, 2).Select(row => Enumerable.Range(0, 3).Select(column => new SlipCell(
            1e18 * (row + column), 1, 90, outline.OffsetKm(10 * (column + 0.5), 10 * (row + 0.5)).Length / 2.7,
            TimeFunction.Triangle(3))).ToArray())]
        };

        FaultPoint[] points = KinematicFault.Of(slip).Points(1.5, LayeredModels.Lhasa);

        Assert.Equal(1, points.Sum(point => point.Tensor.MomentNm) / slip.MomentNm, 1e-12);
        Assert.All(points, point => Assert.Equal((point.PlaceKm - new Direction(0, 0, 12)).Length / 2.7, point.OnsetS, 1e-9));
    }

    [Theory]
    [InlineData(10, 0, 10 / 6.0, 180)]
    [InlineData(10, 10, 2.3570226, 135)]
    [InlineData(10, 300, 43.0119819, 48.590378)]
    [InlineData(0, 12, 2, 90)]
    public void First_arrivals_are_the_direct_or_the_head_wave(double depthKm, double distanceKm, double timeS, double takeoffDeg)
    {
        FirstArrival arrival = FirstArrival.OfP(new("crust", [Layer.FromKm(30, 6, 3.5, 2.8), Layer.FromKm(0, 8, 4.6, 3.3)]), depthKm, distanceKm);

        Assert.Equal(timeS, arrival.TimeS, 1e-6);
        Assert.Equal(takeoffDeg, arrival.TakeoffDeg, 1e-4);
    }
}
