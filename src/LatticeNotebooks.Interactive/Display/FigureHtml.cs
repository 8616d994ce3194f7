using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace LatticeNotebooks.Interactive;

/// <summary>A figure as a cell's output: a static image, which a script replaces by Plotly charts where it can.</summary>
internal static class FigureHtml
{
    private const double PixelsPerPoint = 1.8;

    private static readonly Lazy<string> Script = new(() =>
        string.Join('\n', Resource.Text("chart.js").Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '/')));

    public static string Of(Figure figure)
    {
        var picture = PageLayout.Compose(figure.View);
        string image = Convert.ToBase64String(Encoding.UTF8.GetBytes(SvgWriter.Write(picture)));
        return FormattableString.Invariant($"""
            <div class="lattice-figure" data-chart="{Pack(Json(figure.View))}"><img alt="{WebUtility.HtmlEncode(figure.ToString())}" width="{picture.Width * PixelsPerPoint:0}" style="max-width:100%" src="data:image/svg+xml;base64,{image}"></div><script>{Script.Value}</script>
            """);
    }

    /// <summary>What chart.js draws: a tree of controls with Plotly charts at its leaves.</summary>
    public static JsonObject Json(View view) => Json(view, null);

    /// <param name="view">A control or a sheet.</param>
    /// <param name="slider">The scales that the enclosing slider's positions share.</param>
    private static JsonObject Json(View view, Dictionary<(int, Axis, Axis), (Scale X, Scale Y)>? slider)
    {
        if (view is Choice choice)
        {
            var shared = choice.IsSlider ? slider ?? SharedScales(choice) : null;
            return new JsonObject
            {
                ["label"] = Markup.ToHtml(choice.Label),
                ["slider"] = choice.IsSlider,
                ["start"] = choice.Start,
                ["options"] = new JsonArray([.. choice.Options.Select(option => Markup.ToHtml(option))]),
                ["views"] = new JsonArray([.. choice.Views.Select(inner => Json(inner, shared))]),
            };
        }

        var sheet = (Sheet)view;
        var panels = sheet.Panels.Select((panel, index) =>
        {
            var (x, y) = slider?[(index, panel.X, panel.Y)] ?? Scale.Fit(panel);
            var chart = PlotlyChart.Json(panel, x, y);
            chart["title"] = Markup.ToHtml(sheet.Heading(index));
            return chart;
        });
        return new JsonObject { ["columns"] = sheet.Columns, ["panels"] = new JsonArray([.. panels]) };
    }

    private static Dictionary<(int, Axis, Axis), (Scale X, Scale Y)> SharedScales(Choice slider) => slider.Sheets()
        .SelectMany(position => position.Sheet.Panels.Index())
        .GroupBy(panel => (panel.Index, panel.Item.X, panel.Item.Y), panel => panel.Item)
        .ToDictionary(group => group.Key, group => Scale.Fit([.. group]));

    /// <summary>The positions of a slider repeat one another, so they compress about twentyfold.</summary>
    private static string Pack(JsonObject json)
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.SmallestSize))
        {
            stream.Write(Encoding.UTF8.GetBytes(json.ToJsonString()));
        }

        return Convert.ToBase64String(packed.ToArray());
    }
}
