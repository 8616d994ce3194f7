namespace LatticeNotebooks.Interactive.Tests;

public class ResultPlotsTests
{
    [Fact]
    public void TheErrorRateIsTheCountedOneInOrderOfSnr()
    {
        var points = Samples.Sweep.PlotErrorRate().Panel().Named("Stack").Points;
        Assert.Equal([0, 5, 60], points.Select(point => point.X));
        foreach (var point in points.Take(2))
        {
            Assert.Equal(Samples.Sweep["Stack"].At(point.X).Errors / 2000.0, point.Y, 1e-12);
            Assert.True(point.Low < point.Y && point.Y < point.High);
        }
    }

    [Fact]
    public void APointWithoutErrorsIsAnUpperBoundOffTheLine()
    {
        var panel = Samples.Sweep.PlotErrorRate().Panel();
        var curve = panel.Named("Stack");
        Assert.Equal(PointKind.UpperBound, curve.Points[^1].Kind);
        Assert.Equal(1 - Math.Pow(0.05, 1 / 2000.0), curve.Points[^1].Y, 1e-12);
        Assert.DoesNotContain(panel.Layers().Where(layer => layer.HasLine).SelectMany(layer => layer.Path()), point => point.X == 60);
        Assert.Equal([curve.Points[^1]], panel.Layers().First().Points.ToList());
        Assert.Contains(panel.LegendEntries(), entry => entry.Series.Name == "upper bound");
    }

    [Fact]
    public void AMeanThatTimeOutsCutIsALowerBound()
    {
        var panel = Samples.Sweep.PlotMeanNodes().Panel();
        Assert.Equal(PointKind.LowerBound, panel.Named("Hurried").Points[0].Kind);
        Assert.Equal(PointKind.Value, panel.Named("Stack").Points[0].Kind);
    }

    [Fact]
    public void BoundsOfDifferentCurvesDifferInShape()
    {
        var figure = Samples.Empty().Markers("a", [new DataPoint(1, 1, Kind: PointKind.LowerBound)]).Markers("b", [new DataPoint(2, 2, Kind: PointKind.LowerBound)]);
        var shapes = figure.Picture().Elements.OfType<Stamps>().Take(4).Select(stamps => stamps.Shape.Length);
        Assert.Equal([20, 3, 4, 3], shapes);
    }

    [Fact]
    public void ASlopeFallsItsDecadesOverTenDecibels()
    {
        var guide = Samples.Sweep.PlotErrorRate().Slope(3, "Stack").Panel().Named("Slope 3").Points;
        Assert.Equal([-5, 5], guide.Select(point => point.X));
        Assert.Equal(1000, guide[0].Y / guide[1].Y, 1e-9);
    }

    [Fact]
    public void TheOutageComesFromThePlottedResult()
    {
        Assert.Equal(Samples.Sweep.Outage.At(0).Value, Samples.Sweep.PlotErrorRate().WithOutage().Panel().Named("Outage").Points[0].Y);
        Assert.Contains("PlotErrorRate", Assert.Throws<InvalidOperationException>(() => Samples.Ray(1).WithOutage()).Message);
    }

    [Fact]
    public void TheTailFallsFromTheFirstCountAboveTheDimension()
    {
        var tail = Samples.Sweep.PlotTail(0).Panel().Named("Stack").Points;
        Assert.Equal(5, tail[0].X);
        Assert.True(tail[0].Y > tail[^1].Y);
        Assert.Equal(tail.OrderByDescending(point => point.Y), tail.AsEnumerable());
    }
}
