namespace LatticeNotebooks.Interactive;

/// <summary>The legend of a printed panel, in as many columns as fit.</summary>
internal static class Legend
{
    private const double FontSize = 7.5;
    private const double LineHeight = 10;
    private const double SampleWidth = 20;
    private const double TextInset = SampleWidth + 3;
    private const double Gutter = 8;

    /// <summary>Draws from the top of <paramref name="room"/>, centred on the axes if it can be, and returns where it ends.</summary>
    public static double Draw(Panel panel, Box room, Box axes, List<Element> elements)
    {
        var entries = panel.LegendEntries()
            .Select(entry => new Entry(entry.Series, entry.Kind, Typesetter.Wrap(entry.Series.Name, FontSize, room.Width - TextInset)))
            .ToList();
        if (entries.Count == 0)
        {
            return room.Top;
        }

        var arrangements = Enumerable.Range(1, entries.Count).Select(rows => entries.Chunk(rows).ToList());
        var columns = arrangements.FirstOrDefault(arrangement => WidthOf(arrangement) <= room.Width) ?? [[.. entries]];
        double width = WidthOf(columns), bottom = room.Top;
        double left = Math.Max(room.Left, Math.Min(axes.Left + (axes.Width - width) / 2, room.Right - width));
        foreach (var column in columns)
        {
            double baseline = room.Top + LineHeight;
            foreach (var entry in column)
            {
                elements.AddRange(Sample(entry, left, baseline - 0.35 * FontSize));
                elements.AddRange(entry.Lines.Select((line, i) => new Caption(line, left + TextInset, baseline + i * LineHeight, FontSize, 0)));
                baseline += entry.Lines.Count * LineHeight;
            }

            bottom = Math.Max(bottom, baseline - LineHeight + 3);
            left += column.Max(entry => entry.Width) + Gutter;
        }

        return bottom;
    }

    private static double WidthOf(List<Entry[]> columns) => columns.Sum(column => column.Max(entry => entry.Width) + Gutter) - Gutter;

    private static IEnumerable<Element> Sample(Entry entry, double left, double middle)
    {
        var series = entry.Series;
        (double, double)[] outline = series.Kind == SeriesKind.Polygons ? new Box(left + 4, middle - 3, SampleWidth - 8, 6).Border : [(left, middle), (left + SampleWidth, middle)];
        IEnumerable<Element> line = series.HasLine ? [SeriesPainter.Stroke(series, [outline])] : [];
        return series.HasMarkers ? line.Concat(SeriesPainter.Markers(series with { Size = Math.Min(series.Size, 1.6) }, entry.Kind, [(left + SampleWidth / 2, middle)])) : line;
    }

    private sealed record Entry(Series Series, PointKind Kind, IReadOnlyList<string> Lines)
    {
        public double Width { get; } = TextInset + Lines.Select(line => Typesetter.Width(line, FontSize)).DefaultIfEmpty().Max();
    }
}
