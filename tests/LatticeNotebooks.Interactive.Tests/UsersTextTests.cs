using System.Globalization;
using System.Net;
using System.Xml.Linq;

namespace LatticeNotebooks.Interactive.Tests;

/// <summary>A user's text stays text, and a user's culture changes nothing.</summary>
public class UsersTextTests
{
    private const string Text = Samples.Hostile;

    private static Figure Everywhere => Figure.Dropdown(Text, [Text], _ => new Figure(Axis.Linear(Text), Axis.Linear(Text))
        .Titled(Text).Curve(Text, [0.0, 1], [0.0, 1]).Label((0.5, 0.5), Text + "\0\ud800").HorizontalMark(0.5, Text)).Named(Text);

    [Fact]
    public void InAChart()
    {
        string html = FigureHtml.Of(Everywhere);
        Assert.Equal(2, html.Split("</script>").Length);
        Assert.StartsWith($"Figure {Text}:", WebUtility.HtmlDecode(html.Split("alt=\"")[1].Split('"')[0]));
        Assert.DoesNotContain("\\u003C", Everywhere.Chart().ToJsonString());
    }

    [Fact]
    public void InAnSvg()
    {
        var elements = XDocument.Parse(SvgWriter.Write(Everywhere.Picture())).Descendants().ToList();
        Assert.All(elements, element => Assert.Contains(element.Name.LocalName, new[] { "svg", "defs", "rect", "g", "path", "use", "clipPath" }));
        Assert.Contains(elements, element => element.Attribute("aria-label")?.Value == Text);
    }

    [Fact]
    public void InATable()
    {
        var html = XElement.Parse((new Table([Text], [[Text]]) { Title = Text, Notes = [Text] }).ToHtml());
        Assert.Equal([Text, Text, Text, Text], html.DescendantNodes().OfType<XText>().Select(text => text.Value));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-2.5", "-2.5")]
    [InlineData("a,\"b\"\nc", "a,\"b\"\nc")]
    public void InACsv(string text, string expected)
    {
        Assert.Equal(expected, Samples.ReadCsv(CsvText.Of(new[] { new { text } }.ToDataFrame()))[0]["text"]);
        Assert.Equal(expected, Samples.ReadCsv(FigureFiles.Data(Samples.Empty().Line(text, [0], x => x).View))[0]["series"]);
    }

    [Theory]
    [InlineData("../../etc/passwd", "etc-passwd")]
    [InlineData("C:\\a|b?", "C-a-b")]
    [InlineData("ζ = 0.5", "ζ-0.5")]
    [InlineData("nul", "_nul")]
    [InlineData("..", "_")]
    public void InAFileName(string text, string expected) => Assert.Equal(expected, OutputFile.SafeName(text));

    [Fact]
    public void ALongNameStillMakesAFile()
    {
        using var folder = new TemporaryFolder();
        OutputFile.Write(folder[OutputFile.SafeName(new string('格', 500)) + "-2.csv"], "kept");
        Assert.Equal("kept", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void NoOutputDependsOnTheCulture()
    {
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (foreign.NumberFormat.NumberDecimalSeparator, foreign.NumberFormat.NegativeSign) = (",", "~");
        Assert.Equal(Outputs(CultureInfo.InvariantCulture), Outputs(foreign));

        static string[] Outputs(CultureInfo culture)
        {
            var callers = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                var figure = Figure.Slider("d", [-0.5, 1.5], d => Samples.Sweep.PlotErrorRate().WithOutage().Slope(d, "Stack"));
                var frame = Samples.Sweep.ToDataFrame();
                return [FigureHtml.Of(figure), FigureFiles.Data(figure.View), CsvText.Of(frame), Table.Of(frame).ToHtml(), Descriptions.Of(Samples.Sweep).ToString(), new ProgressBar(0.5, "a").ToHtml()];
            }
            finally
            {
                CultureInfo.CurrentCulture = callers;
            }
        }
    }
}
