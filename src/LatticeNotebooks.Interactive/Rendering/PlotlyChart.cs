using System.Globalization;
using System.Text.Json.Nodes;
using Plotly.NET;
using static System.FormattableString;
using Chart = Plotly.NET.CSharp.Chart;

namespace LatticeNotebooks.Interactive;

/// <summary>Draws one panel with Plotly.NET. Its C# API has no error bars, axes or annotations, so those are set as properties.</summary>
internal static class PlotlyChart
{
    private const double PixelsPerPoint = 1.7;

    /// <summary>Plotly takes a bar's length, not its end, so on a log axis rounding must not carry the end to zero.</summary>
    private const double ShortestFraction = 1e-4;

    /// <summary>Plotly's <c>data</c> and <c>layout</c>.</summary>
    public static JsonObject Json(Panel panel, Scale x, Scale y)
    {
        var keys = panel.SpecialKinds().Select(kind =>
            Markers(new Series(SeriesKind.Markers, Palette.Meaning(kind), []) { Ink = Ink.Black }, kind, [DataPoint.Gap], inLegend: true));
        var traces = panel.Series.Where(series => !series.IsMark && series.Kind != SeriesKind.Label).SelectMany(series => Traces(series, y)).Concat(keys);
        var chart = GenericChart.ofTraceObjects(false, Microsoft.FSharp.Collections.ListModule.OfSeq(traces));
        var json = JsonNode.Parse(GenericChart.toFigureJson(GenericChart.setLayout(LayoutOf(panel, x, y), chart)))!.AsObject();
        json.Remove("frames");
        return json;
    }

    private static IEnumerable<Trace> Traces(Series series, Scale y)
    {
        if (series.Band(y) is { Points.Length: > 0 } band)
        {
            yield return Line(band);
        }

        if (series.HasLine)
        {
            yield return Line(series);
        }

        // Each kind of point is a trace. A curve's line has markers too, for its legend entry, and hides them in the chart.
        var kinds = series.Points.Where(point => series.HasMarkers || point.Kind != PointKind.Value).ToLookup(point => point.Kind);
        foreach (var kind in Enum.GetValues<PointKind>().Where(kind => kinds.Contains(kind) || (kind == PointKind.Value && !series.HasLine)))
        {
            DataPoint[] points = [.. kinds[kind].DefaultIfEmpty(DataPoint.Gap)];
            var trace = Markers(series, kind, points, series.InLegend && !series.HasLine && kind == PointKind.Value);
            if (series.HasMarkers && kind != PointKind.UpperBound && points.Any(point => point.High > point.Low))
            {
                trace.SetProperty("error_y", new
                {
                    array = points.Select(point => Short(y.Near(point.High) - point.Y)),
                    arrayminus = points.Select(point => Short(point.Y - Math.Max(y.Near(point.Low), y.Axis.IsLog ? point.Y * ShortestFraction : double.MinValue))),
                    color = Palette.Colour(series.Ink),
                    thickness = 1,
                    width = 3,
                });
            }

            yield return trace;
        }
    }

    private static Trace Line(Series series)
    {
        var points = series.Path().DefaultIfEmpty(DataPoint.Gap).ToList();
        var trace = Scatter(series, points, series.HasMarkers ? StyleParam.Mode.Lines_Markers : StyleParam.Mode.Lines, PointKind.Value, series.InLegend);
        trace.SetProperty("line", LineStyle(series));
        if (series.HasMarkers)
        {
            trace.SetProperty("hoverinfo", "skip");
            trace.SetProperty("selectedpoints", Array.Empty<int>());
            trace.SetProperty("unselected", new { marker = new { opacity = 0 } });
        }

        if (series.Kind == SeriesKind.Polygons)
        {
            trace.SetProperty("hoverinfo", "skip");
            trace.SetProperty("fill", "toself");
            trace.SetProperty("fillcolor", Invariant($"{Palette.Colour(series.Ink)}{(int)(255 * Palette.FillOpacity):x2}"));
        }

        return trace;
    }

    private static Trace Markers(Series series, PointKind kind, IReadOnlyList<DataPoint> points, bool inLegend)
    {
        var trace = Scatter(series, points, StyleParam.Mode.Markers, kind, inLegend);
        trace.SetProperty("cliponaxis", false);
        if (kind != PointKind.Value)
        {
            trace.SetProperty("hovertext", Palette.Meaning(kind));
        }

        return trace;
    }

    private static Trace Scatter(Series series, IReadOnlyList<DataPoint> points, StyleParam.Mode mode, PointKind kind, bool inLegend)
    {
        string colour = Palette.Colour(series.Ink), name = Markup.ToHtml(series.Name);
        var chart = Chart.Scatter<double, double, string>([], [], mode, Name: name, ShowLegend: inLegend, UseDefaults: false);
        var trace = GenericChart.getTraces(chart).Head;

        // Plotly lifts the pen at a null, which Plotly.NET's typed arguments cannot hold.
        trace.SetProperty("x", points.Select(point => Short(point.X)).ToList());
        trace.SetProperty("y", points.Select(point => Short(point.Y)).ToList());
        trace.SetProperty("legendgroup", name);
        if (mode == StyleParam.Mode.Lines)
        {
            return trace;
        }

        trace.SetProperty("marker", new
        {
            symbol = Palette.Marker(series.Marker, kind).Symbol.Convert(),
            size = Math.Round(2 * PixelsPerPoint * series.MarkerRadius * (kind == PointKind.Value ? 0.9 : 1.1), 1),
            color = kind == PointKind.Value ? colour : Palette.Paper,
            line = new { color = colour, width = 1.2 },
        });
        return trace;
    }

    private static object LineStyle(Series series) => new
    {
        color = Palette.Colour(series.Ink),
        width = Math.Round(PixelsPerPoint * series.LineWidth, 1),
        dash = Palette.Dash(series.Dash) is [_, ..] dash ? string.Join(',', dash.Select(length => Invariant($"{length * PixelsPerPoint:0.#}px"))) : "solid",
    };

    private static Layout LayoutOf(Panel panel, Scale x, Scale y)
    {
        var layout = new Layout();
        layout.SetProperty("font", new { family = "Helvetica, Arial, sans-serif", size = 13, color = Palette.Text });
        layout.SetProperty("margin", new { l = y.Axis.IsHidden ? 10 : 62, r = 16, t = 12, b = x.Axis.IsHidden ? 10 : 48 });
        layout.SetProperty("hovermode", "closest");
        layout.SetProperty("hoverlabel", new { namelength = -1 });
        layout.SetProperty("showlegend", panel.Series.Exists(series => series.InLegend) || panel.SpecialKinds().Any());
        layout.SetProperty("legend", new { tracegroupgap = 0, itemwidth = 36 });
        layout.SetProperty("xaxis", AxisOf(x, null));
        layout.SetProperty("yaxis", AxisOf(y, panel.EqualAspect ? "x" : null));
        layout.SetProperty("shapes", panel.Series.Where(series => series.IsMark).Select(series => MarkLine(series, series.Points[0])).ToList());
        layout.SetProperty("annotations", panel.Series.Select(series => Annotation(series, x, y)).OfType<object>().ToList());
        return layout;
    }

    private static Dictionary<string, object> AxisOf(Scale scale, string? sameUnitAs)
    {
        var axis = new Dictionary<string, object>
        {
            ["title"] = new { text = Markup.ToHtml(scale.Axis.Label), standoff = 8 },
            ["type"] = scale.Axis.IsLog ? "log" : "linear",
            ["range"] = new[] { Short(scale.Low), Short(scale.High) },
            ["visible"] = !scale.Axis.IsHidden,
            ["exponentformat"] = "power",
            ["hoverformat"] = ".4~g",
            ["gridcolor"] = Palette.Grid,
            ["linecolor"] = Palette.Text,
            ["mirror"] = true,
            ["ticks"] = "inside",
            ["zeroline"] = false,
            ["automargin"] = true,
            ["constrain"] = "domain",
        };
        if (scale.Axis.IsLog || scale.Axis.Step is not null)
        {
            var ticks = scale.Ticks(8).Where(tick => tick.Label.Length > 0).ToList();
            axis["tickvals"] = ticks.Select(tick => Short(tick.Value));
            axis["ticktext"] = ticks.Select(tick => Markup.ToHtml(tick.Label));
        }

        if (sameUnitAs is not null)
        {
            axis["scaleanchor"] = sameUnitAs;
        }

        return axis;
    }

    private static object MarkLine(Series series, DataPoint at) => series.Kind == SeriesKind.HorizontalMark
        ? new { type = "line", xref = "x domain", x0 = 0, x1 = 1, y0 = Short(at.Y), y1 = Short(at.Y), line = LineStyle(series) }
        : new { type = "line", yref = "y domain", y0 = 0, y1 = 1, x0 = Short(at.X), x1 = Short(at.X), line = LineStyle(series) };

    private static object? Annotation(Series series, Scale xScale, Scale yScale)
    {
        if (series.Points is not [.., var at])
        {
            return null;
        }

        // Annotations on a log axis are placed by exponent.
        double? X(DataPoint point) => Short(xScale.Axis.IsLog ? Math.Log10(point.X) : point.X);
        double? Y(DataPoint point) => Short(yScale.Axis.IsLog ? Math.Log10(point.Y) : point.Y);
        string text = Markup.ToHtml(series.Name), color = Palette.Colour(series.Ink);
        var font = new { color, size = Math.Round(12 * series.Size, 1) };
        return series.Kind switch
        {
            SeriesKind.Arrow => new { text = "", x = X(at), y = Y(at), ax = X(series.Points[0]), ay = Y(series.Points[0]), axref = "x", ayref = "y", arrowhead = 2, arrowwidth = 2, arrowcolor = color },
            SeriesKind.Label => new { text, font, showarrow = false, x = X(at), y = Y(at) },
            SeriesKind.HorizontalMark => new { text, font, showarrow = false, xref = "x domain", x = 1, xanchor = "right", y = Y(at), yanchor = yScale.Fraction(at.Y) > 0.93 ? "top" : "bottom" },
            SeriesKind.VerticalMark => new { text, font, showarrow = false, yref = "y domain", y = 1, yanchor = "top", x = X(at), xanchor = xScale.Fraction(at.X) < 0.07 ? "left" : "right", textangle = -90 },
            _ => null,
        };
    }

    /// <summary>Six digits are more than a screen shows, and keep a notebook small.</summary>
    private static double? Short(double value) =>
        double.IsFinite(value) ? double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;
}
