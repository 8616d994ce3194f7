namespace LatticeNotebooks.Tests;

public class DmtCurveTests
{
    [Fact]
    public void CurvesMeetTheReference() =>
        Assert.All(TheoryReference.Section("dmt").EnumerateArray(), row =>
            Assert.Equal(row.Number("d"), DmtCurve.VariableBias(row.Profile(), row.Whole("N")).Diversity(row.Number("r")), 1e-8));

    [Theory]
    [InlineData(4, 2)]
    [InlineData(2, 4)]
    public void OptimalCurveIsStraightBetweenWholeGains(int transmit, int receive)
    {
        var curve = DmtCurve.Optimal(transmit, receive);
        Assert.Equal([(0.0, 8.0), (1.0, 3.0), (2.0, 0.0)], curve.Corners);
        Assert.Equal(5.5, curve.Diversity(0.5));
        Assert.Equal(0, curve.Diversity(3));
    }

    [Fact]
    public void CornersAreTheoremThrees() =>
        Assert.Equal([(0.0, 12.0), (0.5, 6.0), (1.5, 2.0), (3.0, 0.0)], DmtCurve.VariableBias(new BiasProfile([1.5, 1, 0.5]), 4).Corners);

    [Fact]
    public void NoWeightMeansNoDiversity() => Assert.Equal(0, DmtCurve.VariableBias(new BiasProfile([0, 0]), 2).Diversity(0));

    [Fact]
    public void CurveIsTheOptimumOfTheLinearProgram()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            int transmit = random.Next(1, 6), receive = transmit + random.Next(3);
            double[] zeta = TheoryReference.RandomZeta(random, transmit);
            var curve = DmtCurve.VariableBias(new BiasProfile(zeta), receive);
            Assert.All(curve.Corners.Select(c => c.MultiplexingGain).Append(transmit * random.NextDouble()), r =>
                Assert.Equal(BestVertex(zeta, receive, r), curve.Diversity(r), 1e-7));
        }
    }

    // Minimises Σ(2i − 1 + N − M)νᵢ over 0 ≤ ν ≤ 1 and Σζᵢνᵢ ≥ Σζᵢ − r by trying every vertex.
    private static double BestVertex(double[] zeta, int receive, double r)
    {
        double best = double.PositiveInfinity;
        for (int ones = 0; ones < 1 << zeta.Length; ones++)
        {
            for (int free = 0; free < zeta.Length; free++)
            {
                double[] nu = [.. zeta.Select((_, i) => (double)(ones >> i & 1))];
                double Missing() => zeta.Sum() - r - zeta.Zip(nu, (z, v) => z * v).Sum();
                nu[free] = zeta[free] > 0 ? Math.Clamp(nu[free] + Missing() / zeta[free], 0, 1) : 0;
                best = Missing() < 1e-12 ? Math.Min(best, nu.Select((v, i) => (2 * i + 1 + receive - zeta.Length) * v).Sum()) : best;
            }
        }

        return best;
    }
}
