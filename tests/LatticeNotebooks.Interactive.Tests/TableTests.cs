using System.Globalization;
using System.Xml.Linq;

namespace LatticeNotebooks.Interactive.Tests;

public class TableTests
{
    [Fact]
    public void NumbersWithinAValueKeepEveryDigit()
    {
        var rows = new[] { new { z = new System.Numerics.Complex(1.23456789, -1e-9), pair = (0.123456789, 2) } };
        Assert.Equal("z,pair\n1.23456789 - 1E-09i,\"(0.123456789, 2)\"\n", CsvText.Of(rows.ToDataFrame()));
    }

    [Fact]
    public void AResultsRowsHoldItsCountsAndTheirBinomialErrors()
    {
        var rows = Samples.ReadCsv(CsvText.Of(Samples.Sweep.ToDataFrame()));
        Assert.Equal(["Stack 5", "Stack 0", "Stack 60", "Hurried 5", "Hurried 0", "Hurried 60"], rows.Select(row => $"{row["decoder"]} {row["snr_db"]}"));
        double Number(string column) => double.Parse(rows[1][column], CultureInfo.InvariantCulture);
        double rate = Samples.Sweep["Stack"].At(0).Errors / 2000.0;
        Assert.Equal(rate, Number("fer"), 1e-12);
        Assert.Equal(Math.Sqrt(rate * (1 - rate) / 2000), Number("fer_se"), 1e-5);
        Assert.InRange(Number("ber"), rate / 4, rate);
        Assert.StartsWith("upper bound", rows[2]["fer_note"]);
        Assert.StartsWith("lower bound", rows[4]["mean_nodes_note"]);
    }

    [Fact]
    public void AnEstimatesFiveColumnsShowAsTheEstimate()
    {
        Estimate[] estimates = [Samples.Sweep["Stack"].At(0).ErrorRate, Samples.Sweep["Stack"].At(60).ErrorRate, Samples.Sweep["Hurried"].At(0).MeanNodes];
        var frame = estimates.Select(value => new { value }).ToDataFrame();
        var html = XElement.Parse(Table.Of(frame).ToHtml());
        Assert.Equal(5, frame.Columns.Count);
        Assert.Equal(estimates.Select(estimate => estimate.ToString()), html.Descendants("td").Select(cell => cell.Value));
        Assert.Contains("upper bound", html.Value);
        Assert.Contains("time-outs", html.Value);
    }

    [Fact]
    public void ALongTableShowsItsStartAndSavesItAll()
    {
        using var folder = new TemporaryFolder();
        var frame = Enumerable.Range(0, 100).Select(i => new { i }).ToDataFrame();
        frame.Save(folder["all.csv"]);
        Assert.EndsWith("59\nThe first 60 of 100 rows.", Table.Of(frame).ToString());
        Assert.Equal(101, File.ReadAllLines(folder["all.csv"]).Length);
    }

    [Fact]
    public void RowsWithoutPropertiesAreRefused() => Assert.Equal("rows", Assert.ThrowsAny<ArgumentException>(() => new[] { 1.5 }.ToDataFrame()).ParamName);

    [Theory]
    [InlineData(0.123456, "0.1235")]
    [InlineData(12345.6, "12346")]
    [InlineData(-2.6e-11, "-2.60e-11")]
    [InlineData(double.PositiveInfinity, "∞")]
    public void ANumberShowsAboutFourDigits(double value, string expected) => Assert.Equal(expected, DisplayText.Of(value));
}
