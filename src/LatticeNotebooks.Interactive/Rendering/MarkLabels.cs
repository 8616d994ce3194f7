namespace LatticeNotebooks.Interactive;

/// <summary>Where a mark's label goes: a fraction of the way along its hairline, and on the side of higher or of lower values.</summary>
internal sealed record MarkLabel(Series Mark, double Along, bool IsAbove);

/// <summary>Puts the label of each horizontal and vertical mark where it covers the least.</summary>
internal static class MarkLabels
{
    public const double FontSize = 7;

    private const double Inset = 3;
    private const int Places = 12;
    private const int SamplesPerSegment = 16;

    /// <summary>The label's <see cref="MarkLabel.Along"/> is its middle. Marks outside the axes are left out.</summary>
    public static IEnumerable<MarkLabel> Place(Panel panel, Plot plot)
    {
        var taken = new Lazy<List<(double X, double Y)>>(() => [.. panel.Layers().SelectMany(series => Ink(series, plot))]);
        foreach (var mark in panel.Series.Where(series => series.IsMark && series.Name.Length > 0))
        {
            var best = Candidates(mark, plot).OrderBy(candidate => taken.Value.Count(candidate.Box.Contains)).FirstOrDefault();
            if (best.Label is not null)
            {
                taken.Value.AddRange(Along(best.Box.Border));
                yield return best.Label;
            }
        }
    }

    /// <summary>From the ends inwards, so that an end wins a tie.</summary>
    private static IEnumerable<(MarkLabel Label, Box Box)> Candidates(Series mark, Plot plot)
    {
        const double Thickness = FontSize + 3;
        var (frame, (x, y)) = (plot.Box, plot.At(mark.Points[0]));
        bool across = mark.Kind == SeriesKind.HorizontalMark;
        double length = Typesetter.Width(mark.Name, FontSize) + 2 * Inset, end = Math.Min(0.5, length / 2 / (across ? frame.Width : frame.Height));
        return
            from place in Enumerable.Range(0, Places + 1).OrderBy(place => Math.Min(place, Places - place))
            from above in new[] { across, !across }
            let along = double.Lerp(1 - end, end, (double)place / Places)
            let box = across
                ? new Box(frame.Left + along * frame.Width - length / 2, above ? y - Thickness : y, length, Thickness)
                : new Box(above ? x : x - Thickness, frame.Bottom - along * frame.Height - length / 2, Thickness, length)
            where across ? box.Top >= frame.Top && box.Bottom <= frame.Bottom : box.Left >= frame.Left && box.Right <= frame.Right
            select (new MarkLabel(mark, along, above), box);
    }

    private static IEnumerable<(double X, double Y)> Ink(Series series, Plot plot)
    {
        double radius = series.MarkerRadius;
        var markers = series.Points.Where(_ => series.HasMarkers).Select(plot.At).SelectMany(at => Along(new Box(at.X - radius, at.Y - radius, 2 * radius, 2 * radius).Border));
        return series.HasLine ? markers.Concat(Along([.. series.Path().Select(plot.At)])) : markers;
    }

    private static IEnumerable<(double X, double Y)> Along((double X, double Y)[] corners) =>
        from segment in corners.Zip(corners.Skip(1))
        from i in Enumerable.Range(0, SamplesPerSegment)
        let t = (double)i / SamplesPerSegment
        select (double.Lerp(segment.First.X, segment.Second.X, t), double.Lerp(segment.First.Y, segment.Second.Y, t));
}
