using System.Numerics.Tensors;
using Faultwave.Earth;
using Faultwave.Numerics;
using Faultwave.Signal;
using Faultwave.Sources;
using Faultwave.Synthetics;
using Faultwave.Synthetics.Wavenumber;
using MathNet.Numerics;

namespace Faultwave.Tests.Synthetics.Wavenumber;

public class WavenumberEngineTests(ITestOutputHelper output)
{
    private static readonly Layer Rock = Layer.FromKm(0, 6, 3.5, 2.8);
    private static readonly LayeredModel HalfSpace = new("half space", [Rock]);
    private static readonly MomentTensor Lancang = MomentTensor.DoubleCouple(new NodalPlane(165, 90, 178), 1e18);
    private static readonly MomentTensor General = new(3e17, -5e17, 7e17, 4e17, -6e17, 2e17);

    [Theory]
    [InlineData("a_elastic", 15.17)]
    [InlineData("a_q", 15.17)]
    [InlineData("b_elastic", 15.17)]
    [InlineData("c_elastic", 30)]
    [InlineData("c_elastic", 200)]
    [InlineData("c_q", 75)]
    public void Seismograms_match_PyGRT(string name, double distanceKm)
    {
        LayeredModel model = name[0] == 'b' ? HalfSpace : ReferenceModel(name[0]);
        (MomentTensor tensor, double depthKm, double azimuthDeg, double dtS, int samples) = name[0] == 'c'
            ? (MomentTensor.DoubleCouple(new NodalPlane(188.8, 51.6, -114.2), 1e18), 11, 40, 0.2, 700)
            : (Lancang, 7, 342.6, 0.05, 800);
        var settings = new WavenumberSettings(name.EndsWith('q') ? model : model.Elastic(), dtS, samples) { TaperFraction = 0 };
        var rows = SharedData.Rows(Invariant($"layered-media/wavenumber/{name}_{distanceKm}km.csv"));
        double[] want = [.. new[] { "up_m", "radial_m", "transverse_m" }.SelectMany(column => rows.Select(row => row.Number(column)))];

        AssertClose(want, Record(settings, tensor, depthKm, distanceKm, azimuthDeg, TimeFunction.Triangle(1.6)), 5e-4);
    }

    [Theory]
    [InlineData(5, 4)]
    [InlineData(-5, 4)]
    [InlineData(0, 6)]
    [InlineData(3, 0)]
    [InlineData(-3, 0)]
    public void Before_the_surface_echo_a_buried_receiver_sees_the_whole_space(double belowSourceKm, double distanceKm)
    {
        var settings = new WavenumberSettings(HalfSpace, 0.04, 128) { ReceiverDepthKm = 60 + belowSourceKm, TaperFraction = 0 };
        const double AzimuthDeg = 25, WidthS = 0.15, CentreS = 0.8;
        double[] times = Interpolation.LinearSpaced(0, 2 * CentreS, 801);
        double Rate(double t) => Math.Exp(-Math.Pow((t - CentreS) / WidthS, 2) / 2) / (WidthS * Math.Sqrt(Math.Tau));
        double Moment(double t) => SpecialFunctions.Erfc((CentreS - t) / (WidthS * Math.Sqrt(2))) / 2;

        // Aki and Richards (2002), eq. 4.29, contracted with the tensor.
        Direction offset = (1e3 * distanceKm * Direction.From(AzimuthDeg, 0)) + new Direction(0, 0, 1e3 * belowSourceKm);
        double r = offset.Length, a = Rock.VpMS, b = Rock.VsMS;
        Direction ray = 1 / r * offset;
        double Displacement(Direction n, double t)
        {
            double radial = n.Dot(ray) * General.Between(ray, ray), trace = n.Dot(ray) * 3 * General.IsotropicNm, mixed = General.Between(n, ray);
            double nearField = Integrate.GaussLegendre(tau => tau * Moment(t - tau), r / a, r / b, 32);
            return ((((15 * radial) - (3 * trace) - (6 * mixed)) * nearField / Math.Pow(r, 4))
                + (((6 * radial) - trace - (2 * mixed)) * Moment(t - (r / a)) / (a * a * r * r))
                - (((6 * radial) - trace - (3 * mixed)) * Moment(t - (r / b)) / (b * b * r * r))
                + (radial * Rate(t - (r / a)) / (a * a * a * r))
                - ((radial - mixed) * Rate(t - (r / b)) / (b * b * b * r))) / (4 * Math.PI * Rock.DensityKgM3);
        }

        Direction[] axes = [new(0, 0, -1), Direction.From(AzimuthDeg, 0), Direction.From(AzimuthDeg + 90, 0)];
        double[] want = [.. axes.SelectMany(axis => Enumerable.Range(0, settings.Samples).Select(i => Displacement(axis, i * settings.DtS)))];

        AssertClose(want, Record(settings, General, 60, distanceKm, AzimuthDeg, TimeFunction.Through(times, [.. times.Select(Rate)])), 1e-3);
    }

    [Fact]
    public void The_static_offset_is_Okadas()
    {
        double[] record = Record(new WavenumberSettings(HalfSpace, 0.5, 256), Lancang, 7, 15.17, 342.6, TimeFunction.Triangle(8));
        var okada = SharedData.Rows("layered-media/wavenumber/b_static_okada.csv")[0];

        AssertClose([okada.Number("up_m"), okada.Number("radial_m"), okada.Number("transverse_m")], [record[200], record[456], record[712]], 1e-3);
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(0.01, 5)]
    [InlineData(0.2, 0)]
    [InlineData(2, 3)]
    public void A_shallow_explosion_leaves_Mogis_offset(double depthKm, double distanceKm)
    {
        double[] record = Record(
            new WavenumberSettings(HalfSpace, 0.5, 128), new(1e15, 1e15, 1e15, 0, 0, 0), depthKm, distanceKm, 0, TimeFunction.Triangle(8));
        double modulus = Rock.DensityKgM3 * Rock.VpMS * Rock.VpMS;
        double perKm = 1e15 / (Math.Tau * (modulus - Rock.RigidityPa)) / Math.Pow(double.Hypot(depthKm, distanceKm), 3) / 1e6;

        AssertClose([perKm * depthKm, perKm * distanceKm], [record[100], record[228]], 2e-3);
    }

    [Fact]
    public void Swapping_source_and_receiver_depths_obeys_reciprocity_through_a_slow_layer_and_water()
    {
        // Two vertical dipoles do equal work on each other, so they cause equal vertical strains. Differencing needs refined sums.
        LayeredModel model = new("basin", [
            Layer.FromKm(1, 1.5, 0, 1.03), Layer.FromKm(0.05, 1.7, 0.3, 1.8, 50, 20), Layer.FromKm(3, 5.5, 3.2, 2.6),
            Layer.FromKm(2, 4.2, 2.2, 2.4, 200, 100), Rock]);
        double[] Strain(double sourceKm, double receiverKm)
        {
            double[] Up(double depthKm) => Record(
                new WavenumberSettings(model, 0.25, 64) { ReceiverDepthKm = depthKm, Refinement = 2 }, new(0, 0, 1e18, 0, 0, 0), sourceKm, 9, 0,
                TimeFunction.Triangle(2))[..64];
            return [.. Up(receiverKm - 0.02).Zip(Up(receiverKm + 0.02), (upper, lower) => upper - lower)];
        }

        AssertClose(Strain(2, 8), Strain(8, 2), 2e-3);
    }

    [Fact]
    public void Water_acts_as_a_solid_of_vanishing_rigidity()
    {
        double[] Floor(double vsKmS) => Record(
            new WavenumberSettings(new("sea", [Layer.FromKm(3, 1.5, vsKmS, 1.03), Rock]), 0.25, 100) { ReceiverDepthKm = 3 },
            General, 8, 15, 70, TimeFunction.Triangle(2));

        AssertClose(Floor(0.01), Floor(0), 1e-2);
    }

    [Fact]
    public void A_source_on_an_interface_is_the_limit_from_below()
    {
        var settings = new WavenumberSettings(new("two layers", [Layer.FromKm(0.1, 2, 0.8, 2), Layer.FromKm(0.2, 3, 1.6, 2.2), Rock]), 0.1, 128);

        AssertClose(Record(settings, General, 0.30001, 4, 10, TimeFunction.Triangle(1)),
            Record(settings, General, 0.3, 4, 10, TimeFunction.Triangle(1)), 2e-4);
    }

    [Fact]
    public void Random_models_give_the_same_record_refined_split_and_among_other_paths()
    {
        for (int trial = 0; trial < 12; trial++)
        {
            var random = new RandomStream(7, trial);
            Layer Draw(double thicknessKm, double vs) =>
                Layer.FromKm(thicknessKm, vs * random.Uniform(1.5, 3), vs, random.Uniform(1.8, 3), random.Uniform(60, 900), random.Uniform(30, 400));
            Layer[] layers = [.. Enumerable.Range(0, 4).Select(_ => Draw(Math.Exp(random.Uniform(-4, 2)), random.Uniform(0.4, 3.5))), Rock];
            Layer[] split = [.. layers[..^1].SelectMany(layer => Enumerable.Repeat(layer with { ThicknessM = layer.ThicknessM / 2 }, 2)), Rock];
            double depthKm = Math.Exp(random.Uniform(-3, 2.5)), distanceKm = random.Uniform(1, 20);
            var settings = new WavenumberSettings(new("random", layers), 0.4, 64) { ReceiverDepthKm = trial % 2 * random.Uniform(0, 5) };
            WavenumberGreens many = WavenumberEngine.Compute(
                settings with { Model = new("split", split), Refinement = 2 }, [depthKm + 2, depthKm + 1, depthKm], [3 * distanceKm, distanceKm],
                Work.Serial);

            AssertClose(Join(many.Sets[5], General, 30, TimeFunction.Triangle(3.2), 64),
                Record(settings, General, depthKm, distanceKm, 30, TimeFunction.Triangle(3.2)), 3e-3);
            Assert.Null(many.Sampling.Warning);
        }
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        GreensFunctionSet Run(int threads) =>
            WavenumberEngine.Compute(new WavenumberSettings(HalfSpace, 0.5, 64), [3], [10], new Work { Threads = threads }).Sets[0];

        Assert.Equal(Run(1).Spectrum(General, 5, Component.Radial), Run(3).Spectrum(General, 5, Component.Radial));
    }

    [Theory]
    [InlineData(0, 0, "on the source")]
    [InlineData(-1, 5, "positive downward")]
    [InlineData(7000, 5, "Is it in m?")]
    [InlineData(5, double.NaN, "distance")]
    [InlineData(1e-5, 0, "2 GB")]
    public void Impossible_paths_are_refused(double depthKm, double distanceKm, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() => WavenumberEngine.Compute(new(HalfSpace, 0.5, 64), [depthKm], [distanceKm], Work.Serial)).Message);

    [Fact]
    public void Bessel_functions_match_MathNet()
    {
        double[] orders = new double[4];
        foreach (double x in Interpolation.LogSpaced(1e-3, 1e4, 300).Append(0).Append(14).Append(13.9999))
        {
            BesselTable.Evaluate(x, orders);
            Assert.All(orders, (value, order) => Assert.Equal(SpecialFunctions.BesselJ(order, x), value, 1e-10));
        }
    }

    internal static LayeredModel ReferenceModel(char name) => new(
        name.ToString(),
        SharedData.Rows($"layered-media/wavenumber/model_{name}.csv").Select(row => new Layer(
            row.Number("thickness_m"), row.Number("vp_m_s"), row.Number("vs_m_s"), row.Number("rho_kg_m3"), row.Number("qp"), row.Number("qs"))));

    private static double[] Record(
        WavenumberSettings settings, MomentTensor tensor, double depthKm, double distanceKm, double azimuthDeg, TimeFunction rate) =>
        Join(WavenumberEngine.Compute(settings, [depthKm], [distanceKm], Work.Serial).Sets[0], tensor, azimuthDeg, rate, settings.Samples);

    private static double[] Join(GreensFunctionSet set, MomentTensor tensor, double azimuthDeg, TimeFunction rate, int samples) =>
        [.. Enum.GetValues<Component>()
            .SelectMany(c => set.Seismogram(tensor, azimuthDeg, c, set.Grid.SourceSpectrum(rate, Motion.Displacement), samples))];

    private void AssertClose(double[] want, double[] got, double tolerance)
    {
        double error = TensorPrimitives.Distance<double>(want, got) / TensorPrimitives.Norm<double>(want);
        output.WriteLine(Invariant($"L2 {error:0.0e0}"));
        Assert.InRange(error, 0, tolerance);
    }
}
