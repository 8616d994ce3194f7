namespace LatticeNotebooks.Interactive;

/// <summary>Turns a panel's series into lines, markers and text on the page.</summary>
internal static class SeriesPainter
{
    private const double LabelSize = 7;
    private const double CapWidth = 1.6;

    /// <summary>In the order given, so that later series lie on top. Markers on the frame are drawn whole.</summary>
    public static IEnumerable<Element> Paint(Panel panel, Plot plot) => panel.Series.SelectMany(series => series.Kind switch
    {
        SeriesKind.Label => series.Points.Where(plot.Holds).Select(point => Label(series, plot.At(point))),
        SeriesKind.HorizontalMark or SeriesKind.VerticalMark => Mark(series, plot),
        _ => Data(series, plot),
    });

    public static Outline Stroke(Series series, IReadOnlyList<(double X, double Y)[]> pieces) => new(pieces, Palette.Colour(series.Ink), series.LineWidth)
    {
        Dash = Palette.Dash(series.Dash),
        Fill = series.Kind == SeriesKind.Polygons ? Palette.Colour(series.Ink) : null,
        FillOpacity = Palette.FillOpacity,
    };

    public static Stamps Markers(Series series, PointKind kind, IReadOnlyList<(double X, double Y)> places)
    {
        string colour = Palette.Colour(series.Ink);
        var shape = Palette.Marker(series.Marker, kind).Outline.Select(p => (p.X * series.MarkerRadius, p.Y * series.MarkerRadius));
        return new Stamps([.. shape], places, colour, kind == PointKind.Value ? colour : Palette.Paper);
    }

    private static IEnumerable<Element> Data(Series series, Plot plot)
    {
        var band = series.Band(plot.Y);
        List<Element> lines = [series.HasMarkers
            ? new Outline([.. series.Points.SelectMany(point => Interval(point, plot))], Palette.Colour(series.Ink), 0.5)
            : Stroke(band, Pieces(band, plot))];
        if (series.HasLine)
        {
            var pieces = Pieces(series, plot);
            lines.AddRange(series.Kind == SeriesKind.Arrow ? pieces.SelectMany(ends => Arrow(series, ends[0], ends[^1])) : [Stroke(series, pieces)]);
        }

        var marked = series.Points.Where(point => plot.Holds(point) && (series.HasMarkers || point.Kind != PointKind.Value));
        return [new Clipped(plot.Box, lines), .. marked.GroupBy(point => point.Kind).Select(group => Markers(series, group.Key, [.. group.Select(plot.At)]))];
    }

    private static List<(double X, double Y)[]> Pieces(Series series, Plot plot)
    {
        List<List<(double X, double Y)>> pieces = [[]];
        foreach (var point in series.Path())
        {
            var (x, y) = plot.At(point);
            if (double.IsNaN(x + y))
            {
                pieces.Add([]);
            }
            else
            {
                pieces[^1].Add((x, y));
            }
        }

        return [.. pieces.Where(piece => piece.Count > 1).Select(piece => piece.ToArray())];
    }

    private static (double X, double Y)[][] Interval(DataPoint point, Plot plot)
    {
        if (!(point.High > point.Low) || !plot.Holds(point) || point.Kind == PointKind.UpperBound)
        {
            return [];
        }

        double x = plot.Left(point.X), low = plot.Top(plot.Y.Near(point.Low)), high = plot.Top(plot.Y.Near(point.High));
        return [[(x, low), (x, high)], [(x - CapWidth, low), (x + CapWidth, low)], [(x - CapWidth, high), (x + CapWidth, high)]];
    }

    private static Element[] Arrow(Series series, (double X, double Y) tail, (double X, double Y) tip)
    {
        double length = double.Hypot(tip.X - tail.X, tip.Y - tail.Y);
        if (length == 0)
        {
            return [];
        }

        double head = Math.Min(5.5, length / 2), dx = (tip.X - tail.X) / length * head, dy = (tip.Y - tail.Y) / length * head;
        var (x, y) = (tip.X - dx, tip.Y - dy);
        string colour = Palette.Colour(series.Ink);
        return [Stroke(series, [[tail, (x, y)]]), new Outline([[tip, (x - 0.4 * dy, y + 0.4 * dx), (x + 0.4 * dy, y - 0.4 * dx)]], colour, 0.3) { Fill = colour }];
    }

    private static Caption Label(Series series, (double X, double Y) centre) =>
        new(series.Name, centre.X, centre.Y + 0.35 * LabelSize * series.Size, LabelSize * series.Size, 0.5) { Colour = Palette.Colour(series.Ink) };

    private static Element[] Mark(Series series, Plot plot)
    {
        var (box, point) = (plot.Box, series.Points[0]);
        var (x, y) = plot.At(point);
        if (plot.Y.Holds(point.Y))
        {
            double baseline = y - box.Top > LabelSize + 3 ? y - 2.5 : y + LabelSize + 1;
            return [Stroke(series, [[(box.Left, y), (box.Right, y)]]), new Caption(series.Name, box.Right - 3, baseline, LabelSize, 1)];
        }

        if (plot.X.Holds(point.X))
        {
            double baseline = x - box.Left > LabelSize + 3 ? x - 2.5 : x + LabelSize + 1;
            return [Stroke(series, [[(x, box.Top), (x, box.Bottom)]]), new Caption(series.Name, baseline, box.Top + 3, LabelSize, 1) { Upwards = true }];
        }

        return [];
    }
}
