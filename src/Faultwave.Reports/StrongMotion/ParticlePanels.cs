using Faultwave.GroundMotion.StrongMotion;
using Faultwave.Numerics;
using Faultwave.Reports.Drawing;
using static Faultwave.Reports.Drawing.FigureData;

namespace Faultwave.Reports.StrongMotion;

/// <summary>A column per window: the particle's path in three planes on one scale, over that window's polarisation.</summary>
internal sealed class ParticlePanels(IReadOnlyList<ParticleWindow> windows, double intervalS) : Panel
{
    private const int PerRow = 12, MostPoints = 200;
    private const double HeadHeight = 18, LineHeight = 14, LabelWidth = 96;

    private static readonly (string Name, Func<ParticleWindow, (double[] Across, double[] Up)> Axes)[] Planes =
        [("N ↑  E →", w => (w.East, w.North)), ("Up ↑  E →", w => (w.East, w.Up)), ("Up ↑  N →", w => (w.North, w.Up))];

    private static readonly (string Name, Func<ParticleWindow, string> Value)[] Lines =
    [
        ("Peak (m/s²)", w => Numbers.Significant(Peak(w), 2)), ("Azimuth (°)", w => Numbers.Fixed(w.Polarisation?.AzimuthDeg)),
        ("Incidence (°)", w => Numbers.Fixed(w.Polarisation?.IncidenceDeg)),
        ("Rectilinearity", w => Numbers.Fixed(w.Polarisation?.Rectilinearity, 2)),
    ];

    public override double NaturalWidth => 900;

    public override Margins MarginsFor(double width, double height) => new(LabelWidth, 0, 4, 0);

    public override double HeightFor(double plotWidth) => Math.Ceiling((double)windows.Count / PerRow) * RowHeight(plotWidth / PerRow);

    public override void Draw(Canvas canvas, Box plot, FigureData data)
    {
        double side = plot.Width / PerRow;
        TextStyle label = new(11, Anchor.End), value = new(10.5, Anchor.Middle);
        foreach ((int index, ParticleWindow window) in windows.Index())
        {
            double left = plot.Left + (index % PerRow * side), top = plot.Top + (index / PerRow * RowHeight(side)), y = top + (HeadHeight / 2);
            void Caption(string name, string text)
            {
                canvas.Text(new Pixel(plot.Left - 6, y), index % PerRow == 0 ? name : "", label);
                canvas.Text(new Pixel(left + (side / 2), y), text, value);
            }

            Caption("From (s)", Numbers.Fixed(window.StartS, 2));
            int[] drawn = [.. Enumerable.Range(0, window.Up.Length).Where(i => i % (1 + (window.Up.Length / MostPoints)) == 0)];
            foreach ((int row, (string name, var axes)) in Planes.Index())
            {
                Box box = new Box(left, top + HeadHeight + (row * side), side, side).Grown(-1.5);
                y = box.Center.Y;
                Caption(name, "");
                DrawPath(canvas, box, axes(window), drawn, Peak(window));
            }

            foreach ((int line, (string name, var text)) in Lines.Index())
            {
                y = top + HeadHeight + (Planes.Length * side) + ((line + 0.7) * LineHeight);
                Caption(name, text(window));
            }

            data.Add(
                Invariant($"window {index + 1}"), drawn.Length, Column("Time (s)", i => window.StartS + (drawn[i] * intervalS)),
                Column("Up (m/s²)", i => window.Up[drawn[i]], 4), Column("North (m/s²)", i => window.North[drawn[i]], 4),
                Column("East (m/s²)", i => window.East[drawn[i]], 4));
        }
    }

    private static double RowHeight(double side) => HeadHeight + (Planes.Length * side) + ((Lines.Length + 1) * LineHeight);

    private static double Peak(ParticleWindow window) => new[] { window.Up, window.North, window.East }.Max(samples => Statistics.Peak(samples));

    private static void DrawPath(Canvas canvas, Box box, (double[] Across, double[] Up) axes, int[] drawn, double peak)
    {
        double scale = peak > 0 ? 0.46 * box.Width / peak : 0;
        Pixel[] path = [.. drawn.Select(i => box.Center.Moved(scale * axes.Across[i], -scale * axes.Up[i]))];
        canvas.Rectangle(box, null, new Pen(Palette.LightGrey, 0.8));
        canvas.Polylines(
            [[new(box.Left, box.Center.Y), new(box.Right, box.Center.Y)], [new(box.Center.X, box.Top), new(box.Center.X, box.Bottom)]],
            new Pen(Palette.Grid, 0.8));
        canvas.Polyline(path, new Pen(Palette.Black, 0.8));
        canvas.Circle(path[0], 1.8, Palette.Red);
    }
}
