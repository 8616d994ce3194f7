namespace LatticeNotebooks.Interactive.Tests;

public class FigureTests
{
    public static TheoryData<string, Action> Refusals => new()
    {
        { "min", () => Axis.Log("y", min: 0) },
        { "max", () => Axis.Linear("y", 2, 1) },
        { "min", () => Axis.Linear("y", double.NaN) },
        { "y", () => Samples.Empty().Line("a", [1, 2], [1]) },
        { "like", () => Samples.Ray(1).Slope(1, "no such curve") },
        { "values", () => Figure.Slider("b", Array.Empty<double>(), Samples.Ray) },
        { "start", () => Figure.Slider("b", [1.0], Samples.Ray, start: 1) },
        { "panels", () => Figure.Panels(Figure.Slider("b", [1.0], Samples.Ray)) },
        { "x", () => Figure.Plane(Axis.Log("x")) },
    };

    [Theory]
    [MemberData(nameof(Refusals))]
    public void ARefusalNamesTheParameter(string parameter, Action make) => Assert.Equal(parameter, Assert.ThrowsAny<ArgumentException>(make).ParamName);

    [Fact]
    public void CurvesAndLinesDifferWithoutTheirColours()
    {
        var figure = Enumerable.Range(0, 9).Aggregate(Samples.Empty(), (made, i) => made.Curve($"curve {i}", [0.0], [1.0]).Line($"line {i}", [0, 1], x => x));
        var series = figure.Panel().Series.ToLookup(one => one.Kind);
        Assert.Equal(9, series[SeriesKind.Curve].DistinctBy(curve => Palette.Marker(curve.Marker)).Count());
        Assert.Equal(9, series[SeriesKind.Line].DistinctBy(line => string.Join(' ', Palette.Dash(line.Dash))).Count());
    }

    [Fact]
    public void AZeroOnALogAxisBecomesItsUpperBound()
    {
        DataPoint[] points = [new(1, 0, 0, 0.003)];
        DataPoint bound = new(1, 0.003, Kind: PointKind.UpperBound);
        Assert.Equal([bound], Figure.AgainstSnr("p").Curve("a", points).Panel().Series[0].Points.ToList());
        Assert.Equal([bound], Samples.Empty().Curve("a", points).WithAxes(y: Axis.Log("p")).Panel().Series[0].Points.ToList());
    }

    [Fact]
    public void APartThatChangesLaterLeavesTheWholeAsItWas()
    {
        var part = Samples.Ray(1);
        var whole = Figure.Panels(part, Samples.Ray(2));
        part.Line("later", [0, 1], x => x);
        Assert.All(whole.View.Default.Panels, panel => Assert.Single(panel.Series));
    }

    [Fact]
    public void ASliderMovesTheCurveAndHoldsTheAxes()
    {
        var positions = Figure.Slider("slope", [1.0, 5], Samples.Ray).Chart()["views"]!.AsArray().Select(view => view!["panels"]![0]!).ToList();
        Assert.Equal([1.0, 5], positions.Select(panel => (double)panel["data"]![0]!["y"]![1]!));
        Assert.All(positions, panel => Assert.Equal([-0.2, 5.2], panel["layout"]!["yaxis"]!["range"]!.AsArray().Select(end => (double)end!)));
    }

    [Fact]
    public void ADropdownFitsTheAxesToEachOption()
    {
        var options = Figure.Dropdown("slope", [1.0, 5], Samples.Ray).Chart()["views"]!.AsArray();
        Assert.Equal([1.04, 5.2], options.Select(view => (double)view!["panels"]![0]!["layout"]!["yaxis"]!["range"]![1]!));
    }

    [Fact]
    public void PlotlysBarsReachTheEndsOfTheInterval()
    {
        var traces = Samples.Empty().Markers("a", [new DataPoint(1, 10, 7, 11)]).Chart()["panels"]![0]!["data"]!;
        Assert.Equal(1, (double)traces[0]!["error_y"]!["array"]![0]!);
        Assert.Equal(3, (double)traces[0]!["error_y"]!["arrayminus"]![0]!);
    }
}
