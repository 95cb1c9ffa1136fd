using System.Globalization;
using Faultwave.Numerics;
using Faultwave.Sources;
using static Faultwave.Reports.Drawing.FigureData;

namespace Faultwave.Reports.Drawing;

/// <summary>Where a ray leaves the source.</summary>
/// <param name="TakeoffDeg">From straight down; an upgoing ray is drawn at its opposite point.</param>
/// <param name="Polarity">Positive for an observed compression, negative for a dilatation, 0 for neither.</param>
internal sealed record FocalStation(string Name, double AzimuthDeg, double TakeoffDeg, int Polarity = 0);

/// <summary>The P radiation of any tensor on the lower hemisphere, in equal-area projection, with compressions coloured.</summary>
internal sealed class Beachball(MomentTensor tensor) : FocalPanel
{
    private const int MostInCloud = 200;

    private static readonly (int Polarity, string Name, Marker Marker)[] Kinds =
    [
        (0, "Station", new Marker(Palette.Orange, Shape.Triangle, 3.5)),
        (1, "Compression", new Marker(Palette.Black)),
        (-1, "Dilatation", new Marker(Palette.White)),
    ];

    /// <summary>A palette colour. The default is pale, so that the names over it can be read.</summary>
    public string Color { get; init; } = Palette.Sky;

    public IReadOnlyList<FocalStation> Stations { get; init; } = [];

    /// <summary>Other solutions, as from a bootstrap. The shade is then the share of them that radiate a compression.</summary>
    public IReadOnlyList<MomentTensor> Cloud { get; init; } = [];

    /// <summary>Another solution, whose nodal planes are dashed.</summary>
    public (string Name, NodalPlane Plane)? Reference { get; init; }

    public bool ShowAxes { get; init; } = true;

    public override IReadOnlyList<LegendEntry> LegendEntries =>
    [
        .. Kinds.Where(kind => Stations.Any(station => Math.Sign(station.Polarity) == kind.Polarity))
            .Select(kind => new LegendEntry(kind.Name, Marker: kind.Marker)),
        .. Reference is { } reference ? [new LegendEntry(reference.Name, ReferencePen)] : Array.Empty<LegendEntry>(),
    ];

    private static Pen ReferencePen => new(Palette.Red, 1.5, Dash.Dashed);

    /// <summary>A plain beachball anywhere on a canvas. A tensor that is zero or not finite is an empty circle.</summary>
    public static void Draw(Canvas canvas, Pixel center, double radius, MomentTensor tensor, string color = Palette.Blue, double northDeg = 0)
    {
        (bool compression, List<Pixel>[] caps) = HasAxes(tensor) ? new FocalSphere(center, radius, northDeg).Radiation(tensor) : (false, []);
        canvas.Circle(center, radius, compression ? color : Palette.White);
        canvas.Polygons(caps, compression ? Palette.White : color);
        canvas.Circle(center, radius, null, new Pen(Palette.Black, radius > 30 ? 1.2 : 0.6));
    }

    /// <summary>A tensor's components, as columns of a figure's numbers.</summary>
    public static (string, Func<int, object?>)[] Columns(MomentTensor tensor) =>
        [.. TensorFrame.Use.ComponentNames().Zip(TensorFrame.Use.Components(tensor), (name, value) => Column($"M{name} (N m)", _ => value, 4))];

    protected override void Draw(Canvas canvas, FocalSphere sphere, Labels labels, FigureData data)
    {
        if (Cloud.Count > 0)
        {
            DrawCloud(canvas, sphere);
        }
        else
        {
            Draw(canvas, sphere.Center, sphere.Radius, tensor, Color);
        }

        if (Reference is { } reference)
        {
            canvas.Polylines([sphere.Trace(reference.Plane), sphere.Trace(reference.Plane.Auxiliary)], ReferencePen);
        }

        if (HasAxes(tensor))
        {
            DrawPlanesAndAxes(canvas, sphere, labels, data);
        }

        DrawStations(canvas, sphere, labels, data);
    }

    private static bool HasAxes(MomentTensor tensor) => tensor.MomentNm is > 0 and < double.PositiveInfinity;

    private void DrawCloud(Canvas canvas, FocalSphere sphere)
    {
        MomentTensor[] cloud = [.. Cloud.Where((_, i) => i % (1 + ((Cloud.Count - 1) / MostInCloud)) == 0)];
        var ramp = new Ramp(0xffffff, int.Parse(Color.AsSpan(1), NumberStyles.HexNumber, CultureInfo.InvariantCulture));
        canvas.Raster(Box.Around(sphere.Center, sphere.Radius), ramp, at =>
        {
            if (sphere.DirectionAt(at) is not { } ray)
            {
                return double.NaN;
            }

            MomentTensor dyad = MomentTensor.Symmetric(ray, ray);
            int compressions = 0;
            foreach (MomentTensor member in cloud)
            {
                compressions += member.Dot(dyad) > 0 ? 1 : 0;
            }

            return (double)compressions / cloud.Length;
        });
        canvas.Circle(sphere.Center, sphere.Radius, null, new Pen(Palette.Black, 1.2));
    }

    private void DrawPlanesAndAxes(Canvas canvas, FocalSphere sphere, Labels labels, FigureData data)
    {
        data.Add("tensor", 1, Columns(tensor));
        (string Name, PrincipalAxis Axis, bool Defined)[] axes = tensor.NamedAxes();
        if (axes.All(axis => axis.Defined))
        {
            NodalPlane[] planes = [tensor.Planes().First, tensor.Planes().Second];
            canvas.Polylines(planes.Select(sphere.Trace), new Pen(Palette.Black, 1));
            data.Add(
                "nodal plane", 2,
                Column("Strike (°)", i => planes[i].StrikeDeg), Column("Dip (°)", i => planes[i].DipDeg),
                Column("Rake (°)", i => planes[i].RakeDeg));
        }

        foreach ((string name, (_, Direction axis), _) in axes.Where(axis => axis.Defined && axis.Name != "N" && ShowAxes))
        {
            Pixel at = sphere.Project(axis);
            canvas.Mark(at, new Marker(Palette.White, Shape.Diamond, 3.5));
            labels.Avoid(Box.Around(at, 4));
            labels.Add(at, 5, name, new TextStyle(15, Bold: true), essential: true);
            data.Add($"{name} axis", 1, Column("Azimuth (°)", _ => axis.AzimuthDeg), Column("Plunge (°)", _ => axis.PlungeDeg));
        }
    }

    private void DrawStations(Canvas canvas, FocalSphere sphere, Labels labels, FigureData data)
    {
        foreach (FocalStation station in Stations.Where(station => double.IsFinite(station.AzimuthDeg + station.TakeoffDeg)))
        {
            Pixel at = sphere.Project(Direction.From(station.AzimuthDeg, 90 - station.TakeoffDeg));
            canvas.Mark(at, Kinds.First(kind => kind.Polarity == Math.Sign(station.Polarity)).Marker);
            labels.Avoid(Box.Around(at, 4));
            labels.Add(at, 4, Stations.Count <= 40 ? station.Name : "", new TextStyle(10));
            data.Add(station.Name, 1, Column("Azimuth (°)", _ => station.AzimuthDeg), Column("Takeoff angle (°)", _ => station.TakeoffDeg));
        }
    }
}
