using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks.Tests;

public class ComplexityBoundTests
{
    [Fact]
    public void ExactExponentMeetsTheReference() =>
        Assert.All(TheoryReference.Section("complexity_exponent_exact").EnumerateArray(), row =>
            Assert.Equal(row.Number("l"), ComplexityBound.ExactExponent(row.Whole("M"), row.Whole("N"), row.Whole("T"), row.Number("r")), 1e-8));

    [Theory]
    [InlineData(3, 3, 5)]
    [InlineData(3, 4, 9)]
    [InlineData(3, 5, 2)]
    public void ExactExponentIsTheMaximumOverAGrid(int transmit, int receive, int length)
    {
        double[] grid = Generate.LinearSpaced(9, 0, 1);
        double[][] fades = [.. from a in grid from b in grid from c in grid select new[] { a, b, c }];
        for (double r = 0; r <= transmit; r += 0.125)
        {
            double best = fades.Where(alpha => alpha.Sum(a => 1 - a) >= r)
                .Max(alpha => alpha.Select((a, i) => length * Math.Max(0, r / transmit - (1 - a)) - (2 * i + 1 + receive - transmit) * a).Sum());
            Assert.Equal(best, ComplexityBound.ExactExponent(transmit, receive, length, r), 1e-12);
        }
    }

    [Fact]
    public void ExactCutOffIsWhereTheExponentTurnsPositive()
    {
        foreach (var (transmit, receive, length) in from m in Enumerable.Range(1, 5) from n in Enumerable.Range(1, 7) from t in Enumerable.Range(1, 9) select (m, n, t))
        {
            double cutOff = ComplexityBound.ExactCutOff(transmit, receive, length);
            Assert.All(Generate.LinearSpaced(20, 0, cutOff), r => Assert.Equal(0, ComplexityBound.ExactExponent(transmit, receive, length, r), 1e-12));
            Assert.True(cutOff == transmit || ComplexityBound.ExactExponent(transmit, receive, length, cutOff + 1e-3) > 0);
        }
    }

    [Fact]
    public void PapersCutOffDiffersFromTheExactOne()
    {
        Assert.Equal(2.0 / 3, ComplexityBound.ExactCutOff(2, 2, 3), 1e-12);
        Assert.Equal(0, ComplexityBound.PaperExponent(2, 2, 3, 0.8), 1e-12);
        Assert.Equal(-4, ComplexityBound.PaperExponent(2, 2, 3, 0));
        Assert.Equal(0, ComplexityBound.PaperCutOff(2, 2, 3));
        Assert.Equal(1, ComplexityBound.PaperCutOff(3, 3, 5));
    }

    [Fact]
    public void RatioIsThePapersThirtyOne() =>
        Assert.Equal(31, ComplexityBound.SphereToSequentialRatio(3, 3, 5, Snr.FromRho(1000, 3)), 0.5);

    [Fact]
    public void MeanTimeOutFollowsItsFormula() =>
        Assert.Equal(12 + 1e6 * 32, ComplexityBound.MeanTimeOut(2, 3, Snr.FromRho(1024, 2), 0.5), 1e-4);

    [Theory]
    [InlineData(TimeOutConstant.FourPi, 4)]
    [InlineData(TimeOutConstant.SevenPi, 7)]
    public void TimeOutEqualsTheSumWrittenOut(TimeOutConstant constant, double c)
    {
        var r = Matrix<double>.Build.Random(12, 12, seed: 4).QR().R;
        double expected = 12 + Enumerable.Range(1, 12).Sum(k =>
        {
            var block = r.SubMatrix(12 - k, k, 12 - k, k);
            return Math.Pow(c * Math.PI * (0.6 * k + 6 * (1 + Math.Log2(50))), k / 2.0) / SpecialFunctions.Gamma(k / 2.0 + 1)
                / Math.Sqrt(block.TransposeThisAndMultiply(block).Determinant());
        });
        Assert.Equal(Math.Log10(expected), ComplexityBound.Log10TimeOut(r, 2, Snr.FromDecibels(20), 0.6, constant), 1e-8);
    }

    [Fact]
    public void TimeOutSurvivesExtremes()
    {
        var snr = Snr.FromDecibels(20);
        var identity = Matrix<double>.Build.DenseIdentity(128);
        Assert.InRange(ComplexityBound.Log10TimeOut(identity * 1e-10, 2, snr, 0.6), 1280, 1600);
        Assert.Equal(Math.Log10(128), ComplexityBound.Log10TimeOut(identity * 1e200, 2, snr, 0.6), 1e-12);
        Assert.Equal(double.PositiveInfinity, ComplexityBound.Log10TimeOut(identity, 2, snr, double.PositiveInfinity));
        Assert.Equal(double.PositiveInfinity, ComplexityBound.Log10TimeOut(identity * 0, 2, snr, 0.6));
        Assert.Equal("snr", Assert.ThrowsAny<ArgumentException>(() => ComplexityBound.Log10TimeOut(identity, 2, Snr.FromDecibels(-30), 0.6)).ParamName);
        Assert.Equal("triangular", Assert.ThrowsAny<ArgumentException>(() => ComplexityBound.Log10TimeOut(identity + 1, 2, snr, 0.6)).ParamName);
    }
}
