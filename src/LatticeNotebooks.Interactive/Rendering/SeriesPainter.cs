namespace LatticeNotebooks.Interactive;

/// <summary>Turns a panel's series into lines, markers and text on the page.</summary>
internal static class SeriesPainter
{
    private const double LabelSize = 7;
    private const double CapWidth = 1.6;

    /// <summary>Later series lie on top. Markers on the frame are drawn whole.</summary>
    public static IEnumerable<Element> Paint(Panel panel, Plot plot) => panel.Layers().SelectMany(series => series.Kind switch
    {
        SeriesKind.Label => series.Points.Where(plot.Holds).Select(point => Label(series, plot.At(point))),
        SeriesKind.HorizontalMark or SeriesKind.VerticalMark => Mark(series, plot),
        _ => Data(series, plot),
    }).Concat(MarkLabels.Place(panel, plot).Select(label => Label(label, plot)));

    public static Outline Stroke(Series series, IReadOnlyList<(double X, double Y)[]> pieces) => new(pieces, Palette.Colour(series.Ink), series.LineWidth)
    {
        Dash = Palette.Dash(series.Dash),
        Fill = series.Kind == SeriesKind.Polygons ? Palette.Colour(series.Ink) : null,
        FillOpacity = Palette.FillOpacity,
    };

    public static IEnumerable<Stamps> Markers(Series series, PointKind kind, IReadOnlyList<(double X, double Y)> places) => Palette.Signs(series, kind).Select(sign => new Stamps(
        [.. sign.Shape.Outline.Select(p => (p.X * sign.Radius, p.Y * sign.Radius + sign.Drop))],
        places,
        Palette.Colour(series.Ink),
        sign.IsHollow ? Palette.Paper : Palette.Colour(series.Ink)));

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
        return [new Clipped(plot.Box, lines), .. marked.GroupBy(point => point.Kind).SelectMany(group => Markers(series, group.Key, [.. group.Select(plot.At)]))];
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
        return plot.Y.Holds(point.Y) ? [Stroke(series, [[(box.Left, y), (box.Right, y)]])]
            : plot.X.Holds(point.X) ? [Stroke(series, [[(x, box.Top), (x, box.Bottom)]])]
            : [];
    }

    private static Caption Label(MarkLabel label, Plot plot)
    {
        const double Size = MarkLabels.FontSize, Over = 2.2, Under = Size;
        var (box, (x, y)) = (plot.Box, plot.At(label.Mark.Points[0]));
        return label.Mark.Kind == SeriesKind.HorizontalMark
            ? new Caption(label.Mark.Name, box.Left + label.Along * box.Width, label.IsAbove ? y - Over : y + Under, Size, 0.5)
            : new Caption(label.Mark.Name, label.IsAbove ? x + Under : x - Over, box.Bottom - label.Along * box.Height, Size, 0.5) { Upwards = true };
    }
}
