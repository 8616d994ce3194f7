using Symbol = Plotly.NET.StyleParam.MarkerSymbol;

namespace LatticeNotebooks.Interactive;

/// <summary>A marker as Plotly names it and as an outline around the origin, about one unit in radius, with y downwards.</summary>
internal sealed record MarkerShape(Symbol Symbol, (double X, double Y)[] Outline);

/// <summary>One shape drawn at a point, or <paramref name="Drop"/> typographic points below it.</summary>
internal sealed record Sign(MarkerShape Shape, double Radius, bool IsHollow, double Drop = 0);

/// <summary>The colours, dash patterns and markers that both renderers use.</summary>
internal static class Palette
{
    public const double FillOpacity = 0.18;
    public const string Paper = "#ffffff";
    public const string Text = "#1a1a1a";
    public const string Grid = "#e2e2e2";

    private static readonly string[] Colours =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#999933", "#332288", Text, "#999999"];

    private static readonly double[][] Dashes =
        [[], [4, 2], [1, 1.6], [6, 1.6, 1, 1.6], [9, 2.5], [5, 1.5, 1, 1.5, 1, 1.5], [2.2, 1.4], [1, 3.5], [8, 1.6, 3, 1.6], [3, 4.5], [1, 1.3, 1, 4]];

    private static readonly MarkerShape Down = new(Symbol.TriangleDown, Regular(3, 1.35, 0.5));
    private static readonly MarkerShape Up = new(Symbol.TriangleUp, Regular(3, 1.35, -0.5));

    // Triangles that point up or down are kept for bounds.
    private static readonly MarkerShape[] Markers =
    [
        new(Symbol.Circle, Regular(20, 1, 0)),
        new(Symbol.Square, Regular(4, 1.25, 0.25)),
        new(Symbol.Diamond, Regular(4, 1.3, 0)),
        new(Symbol.TriangleRight, Regular(3, 1.35, 0)),
        new(Symbol.Star, [.. Regular(10, 1.5, -0.5).Select((p, i) => i % 2 == 0 ? p : (0.45 * p.X, 0.45 * p.Y))]),
        new(Symbol.X, Cross(0.25)),
        new(Symbol.TriangleLeft, Regular(3, 1.35, 1)),
        new(Symbol.Cross, Cross(0)),
        new(Symbol.Hourglass, [(-1, -1), (1, -1), (-1, 1), (1, 1)]),
        new(Symbol.Bowtie, [(-1, -1), (-1, 1), (1, -1), (1, 1)]),
        new(Symbol.Pentagon, Regular(5, 1.15, -0.5)),
    ];

    public static string Colour(Ink ink) => Colours[(int)ink];

    /// <summary>Lengths on and off, in typographic points.</summary>
    public static double[] Dash(int index) => Dashes[index % Dashes.Length];

    public static MarkerShape Marker(int index) => Markers[index % Markers.Length];

    /// <summary>A bound keeps its curve's marker, which tells the curves apart in greyscale, and gains an arrowhead towards the true value.</summary>
    public static Sign[] Signs(Series series, PointKind kind)
    {
        const double Arrowhead = 1.4, Gap = 2;
        var marker = new Sign(Marker(series.Marker), series.MarkerRadius, IsHollow: kind is PointKind.Unreliable or PointKind.UpperBound);
        return kind switch
        {
            PointKind.UpperBound => [marker, new(Down, Arrowhead, IsHollow: false, marker.Radius + Gap)],
            PointKind.LowerBound => [marker, new(Up, Arrowhead, IsHollow: false, -marker.Radius - Gap)],
            _ => [marker],
        };
    }

    public static string Meaning(PointKind kind) => kind switch
    {
        PointKind.UpperBound => "upper bound",
        PointKind.LowerBound => "lower bound",
        PointKind.Unreliable => "unreliable",
        _ => "",
    };

    private static (double X, double Y)[] Regular(int corners, double radius, double halfTurns) =>
        [.. Enumerable.Range(0, corners).Select(i => Turn((radius, 0), halfTurns + 2.0 * i / corners))];

    private static (double X, double Y)[] Cross(double halfTurns)
    {
        (double, double)[] arm = [(1.25, -0.35), (1.25, 0.35), (0.35, 0.35)];
        return [.. Enumerable.Range(0, 4).SelectMany(i => arm.Select(corner => Turn(corner, halfTurns + i / 2.0)))];
    }

    private static (double X, double Y) Turn((double X, double Y) point, double halfTurns)
    {
        var (sin, cos) = double.SinCosPi(halfTurns);
        return (point.X * cos - point.Y * sin, point.X * sin + point.Y * cos);
    }
}
