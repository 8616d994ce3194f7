using System.Globalization;
using System.Text;
using System.Xml.Linq;
using SkiaSharp;

namespace LatticeNotebooks.Interactive;

/// <summary>
/// Writes a picture as SVG with its text as outlines, so that it needs no font. Skia's own SVG either names a font or repeats
/// every outline; here each is defined once, which keeps a notebook with six figures small enough for a git host.
/// </summary>
internal sealed class SvgWriter
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly XNamespace Link = "http://www.w3.org/1999/xlink";

    private readonly XElement _definitions = new(Svg + "defs");
    private readonly Dictionary<object, string> _ids = [];

    private SvgWriter()
    {
    }

    public static string Write(Picture picture)
    {
        var writer = new SvgWriter();
        var body = picture.Elements.Select(writer.Convert).ToList();
        var root = Tag("svg", ("width", N(picture.Width) + "pt"), ("height", N(picture.Height) + "pt"), ("viewBox", $"0 0 {N(picture.Width)} {N(picture.Height)}"), ("stroke-linejoin", "round"));
        root.Add(new XAttribute(XNamespace.Xmlns + "xlink", Link), writer._definitions, Tag("rect", ("width", "100%"), ("height", "100%"), ("fill", Palette.Paper)), body);
        return root.ToString(SaveOptions.DisableFormatting);
    }

    private static string N(double value, int digits = 2) => (Math.Round(value, digits) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static XElement Tag(string name, params (string Name, string? Value)[] attributes) =>
        new(Svg + name, attributes.Where(a => a.Value is not null).Select(a => new XAttribute(a.Name, a.Value!)));

    private static XElement With(XElement parent, object children)
    {
        parent.Add(children);
        return parent;
    }

    private static XElement Use(string id, string x, string? y) => With(Tag("use", ("x", x), ("y", y)), new XAttribute(Link + "href", "#" + id));

    private static string PathData(IEnumerable<(double X, double Y)[]> pieces, bool closed) =>
        string.Concat(pieces.Select(piece => $"M{string.Join(' ', piece.Select(p => $"{N(p.X)} {N(p.Y)}"))}{(closed ? "Z" : "")}"));

    private static string PathData(SKPath path)
    {
        var data = new StringBuilder();
        var points = new SKPoint[4];
        using var iterator = path.CreateRawIterator();
        for (var verb = iterator.Next(points); verb != SKPathVerb.Done; verb = iterator.Next(points))
        {
            var (command, used) = verb switch
            {
                SKPathVerb.Move => ('M', 0..1),
                SKPathVerb.Line => ('L', 1..2),
                SKPathVerb.Quad or SKPathVerb.Conic => ('Q', 1..3),
                SKPathVerb.Cubic => ('C', 1..4),
                _ => ('Z', 0..0),
            };
            data.Append(command).AppendJoin(' ', points[used].Select(p => $"{N(p.X, 0)} {N(p.Y, 0)}"));
        }

        return data.Replace(" -", "-").ToString();
    }

    private XElement? Convert(Element element) => element switch
    {
        Outline { Pieces.Count: > 0 } outline => Tag(
            "path",
            ("d", PathData(outline.Pieces, closed: outline.Fill is not null)),
            ("fill", outline.Fill ?? "none"),
            ("fill-opacity", outline.Fill is null ? null : N(outline.FillOpacity)),
            ("stroke", outline.Stroke),
            ("stroke-width", N(outline.Width)),
            ("stroke-dasharray", outline.Dash.Length == 0 ? null : string.Join(' ', outline.Dash.Select(length => N(length))))),
        Stamps stamps => Convert(stamps),
        Caption { Text.Length: > 0 } caption => Convert(caption),
        Clipped clipped when clipped.Elements.Select(Convert).OfType<XElement>().ToList() is [_, ..] inner =>
            With(Tag("g", ("clip-path", $"url(#{Define(clipped.Box, () => With(Tag("clipPath"), Tag("path", ("d", PathData([clipped.Box.Border], closed: true)))))})")), inner),
        _ => null,
    };

    private XElement Convert(Stamps stamps)
    {
        string data = PathData([stamps.Shape], closed: true), id = Define(data, () => Tag("path", ("d", data)));
        var group = Tag("g", ("fill", stamps.Fill), ("stroke", stamps.Stroke), ("stroke-width", N(Stamps.StrokeWidth)));
        return With(group, stamps.Places.Select(place => Use(id, N(place.X), N(place.Y))));
    }

    private XElement Convert(Caption caption)
    {
        string spoken = string.Concat(caption.Text.Where(System.Xml.XmlConvert.IsXmlChar));
        var group = Tag("g", ("aria-label", spoken), ("fill", caption.Colour), ("transform", $"translate({N(caption.X)} {N(caption.Y)}){(caption.Upwards ? "rotate(-90)" : "")}"));
        foreach (var (glyphs, x, y, size) in Typesetter.Set(caption))
        {
            var run = Tag("g", ("transform", $"translate({N(x)} {N(y)})scale({N(size / Typesetter.Em, 5)})"));
            double advance = 0;
            foreach (var glyph in glyphs)
            {
                run.Add(glyph.Path.IsEmpty ? null : Use(Define(glyph.Character, () => Tag("path", ("d", PathData(glyph.Path)))), N(advance, 0), null));
                advance += glyph.Advance;
            }

            group.Add(run);
        }

        return group;
    }

    private string Define(object key, Func<XElement> create)
    {
        if (!_ids.TryGetValue(key, out string? id))
        {
            _ids[key] = id = "d" + N(_ids.Count);
            _definitions.Add(With(create(), new XAttribute("id", id)));
        }

        return id;
    }
}
