using Faultwave.Earth;
using Faultwave.Reports.Drawing;

namespace Faultwave.Reports.Maps;

/// <summary>A projection placed on a canvas.</summary>
internal abstract record MapFrame(Box Box)
{
    public abstract Pixel At(GeoPoint place);

    /// <summary>The place under a pixel that the frame contains.</summary>
    public abstract GeoPoint PlaceAt(Pixel at);

    public abstract bool Contains(Pixel at);

    /// <summary>The visible parts of the great circles through some places.</summary>
    public abstract List<Pixel> Line(IEnumerable<GeoPoint> places);

    /// <summary>The visible parts of a polygon.</summary>
    public abstract IEnumerable<List<Pixel>> Polygon(IReadOnlyList<GeoPoint> places);

    /// <summary>The rings of land in view, to be filled by the even-odd rule.</summary>
    public abstract IEnumerable<List<Pixel>> Land();

    public abstract IEnumerable<Pixel> Outline();
}
