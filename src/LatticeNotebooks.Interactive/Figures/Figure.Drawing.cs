namespace LatticeNotebooks.Interactive;

// Geometry and diagrams. A shape with no name is grey and stays out of the legend; shapes of one name share an entry.
public sealed partial class Figure
{
    private const int CircleSides = 72;

    /// <summary>An empty drawing on which a unit is equally long in both directions.</summary>
    public static Figure Plane(Axis? x = null, Axis? y = null)
    {
        Require.That(x?.IsLog != true, nameof(x), $"must be a linear axis in a plane.");
        Require.That(y?.IsLog != true, nameof(y), $"must be a linear axis in a plane.");
        return new(OnePanel(x ?? Axis.Linear(""), y ?? Axis.Linear(""), equalAspect: true));
    }

    /// <summary>An empty drawing of the square from −<paramref name="reach"/> to <paramref name="reach"/>, which clips what lies outside.</summary>
    public static Figure Plane(double reach)
    {
        var axis = Axis.Linear("", -Require.Positive(reach), reach);
        return Plane(axis, axis);
    }

    /// <summary>Adds dots, <paramref name="size"/> times the usual size.</summary>
    public Figure Points(IEnumerable<(double X, double Y)> points, string name = "", Ink? ink = null, double size = 1) =>
        Add(Shape(SeriesKind.Points, name, [points]) with { Size = Require.Positive(size) }, ink);

    /// <summary>Adds straight segments, <paramref name="width"/> times the usual width.</summary>
    public Figure Segments(IEnumerable<((double X, double Y) From, (double X, double Y) To)> segments, string name = "", Ink? ink = null, double width = 1, bool dashed = false) =>
        Add(Shape(SeriesKind.Segments, name, segments.Select(s => new[] { s.From, s.To })) with { Size = Require.Positive(width), Dash = dashed ? 1 : 0 }, ink);

    /// <summary>Adds an arrow.</summary>
    public Figure Arrow((double X, double Y) from, (double X, double Y) to, string name = "", Ink? ink = null) =>
        Add(Shape(SeriesKind.Arrow, name, [[from, to]]), ink);

    /// <summary>Adds a polygon, lightly filled, given its corners in order.</summary>
    public Figure Polygon(IEnumerable<(double X, double Y)> corners, string name = "", Ink? ink = null, bool filled = true) => Polygons([corners], name, ink, filled);

    /// <summary>Adds polygons in one style.</summary>
    public Figure Polygons(IEnumerable<IEnumerable<(double X, double Y)>> polygons, string name = "", Ink? ink = null, bool filled = true)
    {
        var outlines = polygons.Select(corners => corners.ToList()).Select(corners => corners.Concat(corners.Take(1)));
        return Add(Shape(filled ? SeriesKind.Polygons : SeriesKind.Segments, name, outlines), ink);
    }

    /// <summary>Adds the outline of a circle.</summary>
    public Figure Circle((double X, double Y) centre, double radius, string name = "", Ink? ink = null, bool dashed = false)
    {
        Require.InRange(radius, 0, double.MaxValue);
        var outline = Enumerable.Range(0, CircleSides + 1)
            .Select(i => double.SinCosPi(2.0 * i / CircleSides))
            .Select(turn => (centre.X + radius * turn.CosPi, centre.Y + radius * turn.SinPi));
        return Add(Shape(SeriesKind.Circle, name, [outline]) with { Dash = dashed ? 1 : 0 }, ink);
    }

    /// <summary>Adds text centred on a point, <paramref name="size"/> times the usual size.</summary>
    public Figure Label((double X, double Y) at, string text, Ink? ink = null, double size = 1) =>
        Add(Shape(SeriesKind.Label, text, [[at]]) with { InLegend = false, Size = Require.Positive(size) }, ink ?? Ink.Black);

    private static Series Shape(SeriesKind kind, string name, IEnumerable<IEnumerable<(double X, double Y)>> pieces) =>
        NewSeries(kind, name, pieces.SelectMany(piece => piece.Select(p => new DataPoint(p.X, p.Y)).Prepend(DataPoint.Gap)).Skip(1));
}
