using Faultwave.Numerics;
using Faultwave.Reports.Drawing;
using Faultwave.Seismicity;
using Faultwave.Sources;
using static Faultwave.Reports.Drawing.FigureData;

namespace Faultwave.Reports.Catalog;

/// <summary>The P and T axes of many mechanisms on the lower hemisphere, with their means.</summary>
internal sealed class AxesNet(IReadOnlyList<NodalPlane> planes, MeanMechanism mean) : FocalPanel
{
    public override IReadOnlyList<LegendEntry> LegendEntries => [new("P axis", Marker: Pressure), new("T axis", Marker: Tension)];

    private Marker Pressure => new(Palette.Blue, Radius: planes.Count > 60 ? 1.8 : 3, Opacity: 0.8);

    private Marker Tension => new(Palette.Red, Shape.Cross, Pressure.Radius, Opacity: 0.8);

    protected override void Draw(Canvas canvas, FocalSphere sphere, Labels labels, FigureData data)
    {
        canvas.Circle(sphere.Center, sphere.Radius, null, Pen.Frame);
        (string Name, Func<NodalPlane, Direction> Axis, Direction Mean, Marker Marker)[] kinds =
            [("P", plane => plane.PAxis.Downward, mean.P, Pressure), ("T", plane => plane.TAxis.Downward, mean.T, Tension)];
        foreach ((string name, Func<NodalPlane, Direction> axis, _, Marker marker) in kinds)
        {
            int[] kept = Thinning.KeepScattered([.. Enumerable.Range(0, planes.Count)], i => sphere.Project(axis(planes[i])), 2000);
            canvas.Marks([.. kept.Select(i => sphere.Project(axis(planes[i])))], marker);
            data.Add(
                $"{name} axis", kept.Length,
                Column("Azimuth (°)", i => axis(planes[kept[i]]).AzimuthDeg, 4), Column("Plunge (°)", i => axis(planes[kept[i]]).PlungeDeg, 3));
        }

        foreach ((string name, _, Direction direction, Marker marker) in kinds)
        {
            canvas.Circle(sphere.Project(direction), 9, Palette.White, new Pen(marker.Color, 1.6));
            canvas.Text(sphere.Project(direction), name, new TextStyle(13, Anchor.Middle, Bold: true));
            data.Add($"mean {name} axis", 1, Column("Azimuth (°)", _ => direction.AzimuthDeg, 4), Column("Plunge (°)", _ => direction.PlungeDeg, 3));
        }
    }
}
