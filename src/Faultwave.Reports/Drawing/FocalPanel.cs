namespace Faultwave.Reports.Drawing;

/// <summary>A panel that is a lower hemisphere, with north marked.</summary>
internal abstract class FocalPanel : Panel
{
    public override double NaturalWidth => 340;

    public override Margins MarginsFor(double width, double height) => new(16, 22, 16, 12);

    public override double HeightFor(double plotWidth) => Math.Min(plotWidth, 300);

    public override Box Fit(Box room) => room.Fitted(1);

    public sealed override void Draw(Canvas canvas, Box plot, FigureData data)
    {
        var north = new Pixel(plot.Center.X, plot.Top);
        var labels = new Labels(plot.Grown(12));
        canvas.Line(north, north.Moved(0, -5), Pen.Frame);
        canvas.Text(north.Moved(0, -13), "N", new TextStyle(Anchor: Anchor.Middle));
        labels.Avoid(Box.Around(north.Moved(0, -13), 7));
        Draw(canvas, new FocalSphere(plot.Center, plot.Width / 2), labels, data);
        labels.Draw(canvas);
    }

    protected abstract void Draw(Canvas canvas, FocalSphere sphere, Labels labels, FigureData data);
}
