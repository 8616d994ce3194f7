using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks.Tests;

public class AchievableRateTests
{
    [Fact]
    public void TheoremOneMeetsTheReference()
    {
        var reference = TheoryReference.Section("achievable_rate");
        var channel = Matrix<Complex>.Build.Dense(2, 2, (i, j) =>
            new Complex(reference.GetProperty("H_real")[i][j].GetDouble(), reference.GetProperty("H_imag")[i][j].GetDouble()));
        Assert.All(reference.GetProperty("cases").EnumerateArray(), row =>
        {
            var snr = Snr.FromDecibels(row.Number("snr_db"));
            Assert.Equal(row.Number("rate"), AchievableRate.Sequential(channel, snr, row.Number("alpha")), 1e-8);
            Assert.Equal(row.Number("rate"), AchievableRate.Sequential(channel, snr, row.Number("alpha") / 4, packingRatio: 0.5), 1e-8);
        });
    }

    [Fact]
    public void LastRateIsTheLogDeterminantAndBoundsTheOthers()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var channel = TheoryReference.RandomChannel(random, random.Next(1, 6), random.Next(1, 6));
            var snr = Snr.FromDecibels(random.Next(-30, 50));
            var gram = Matrix<Complex>.Build.DenseIdentity(channel.ColumnCount) + channel.ConjugateTransposeThisAndMultiply(channel) * snr.Rho(channel.ColumnCount);
            double last = AchievableRate.Last(channel, snr);
            Assert.Equal(Math.Log2(gram.Determinant().Real), last, 1e-8);
            Assert.InRange(AchievableRate.MmseDfe(channel, snr), 0, last + 1e-9);
            Assert.Equal(last, AchievableRate.SchnorrEuchner(channel, snr, 0), 1e-9);
            Assert.Equal(0, AchievableRate.Sequential(channel, snr, double.PositiveInfinity));
            Assert.Equal(AchievableRate.MmseDfe(channel, snr), AchievableRate.SchnorrEuchner(channel, snr, double.PositiveInfinity));
        }
    }

    [Fact]
    public void DecisionFeedbackIsHeldToItsWeakestLayer()
    {
        // I + HᵀH = [2 1; 1 3] at ρ = 1, whose squared pivots are 2 and 5/2.
        var channel = Matrix<Complex>.Build.DenseOfArray(new Complex[,] { { 1, 1 }, { 0, 1 } });
        Assert.Equal(2 * Math.Log2(2), AchievableRate.MmseDfe(channel, Snr.FromRho(1, 2)), 1e-12);
    }

    [Theory]
    [InlineData(-30)]
    [InlineData(100)]
    public void ZeroAndRankOneChannelsKeepTheirRates(double decibels)
    {
        var snr = Snr.FromDecibels(decibels);
        Assert.Equal(0, AchievableRate.SchnorrEuchner(Matrix<Complex>.Build.Dense(2, 2), snr, 0.6));
        Assert.Equal(Math.Log2(1 + 4 * snr.Rho(2)), AchievableRate.Last(Matrix<Complex>.Build.Dense(2, 2, Complex.ImaginaryOne), snr), 1e-10);
    }

    [Fact]
    public void AwgnBiasCostsThePapersOffset()
    {
        var snr = Snr.FromDecibels(30);
        Assert.Equal(0.674, AchievableRate.AwgnBias(), 1e-3);
        Assert.Equal(Math.Log2(1001) - 1.64, AchievableRate.Awgn(snr, AchievableRate.AwgnBias()), 0.005);
    }

    [Fact]
    public void VariableBiasInTheoremOneGivesLogEta()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 500; trial++)
        {
            int transmit = random.Next(1, 5);
            var channel = TheoryReference.RandomChannel(random, random.Next(1, 6), transmit);
            var profile = new BiasProfile(TheoryReference.RandomZeta(random, transmit), Math.Min(1, 0.01 + 2 * random.NextDouble()));
            var snr = Snr.FromDecibels(random.Next(-30, 101));
            double rho = snr.Rho(transmit), ratio = 0.1 + random.NextDouble();
            double[] eigenvalues = AchievableRate.Eigenvalues(channel);
            double logEta = Math.Log2(profile.Phi) + eigenvalues.Zip(profile.Zeta, (lambda, zeta) => zeta * Math.Log2(1 + rho * lambda)).Sum();

            Assert.Equal(logEta, profile.Rate(eigenvalues, rho), 1e-9);
            Assert.Equal(Math.Max(0, logEta), AchievableRate.Sequential(channel, snr, profile.Bias(eigenvalues, rho, ratio), ratio), 1e-9);
        }
    }

    [Fact]
    public void UniformWeightsGiveAFixedBias()
    {
        Assert.Equal(0, new BiasProfile([1, 1]).Bias([0.1, 3], 100, 1));
        Assert.Equal(0.5 * Math.Pow(0.3, -0.5) * (1 - Math.Pow(0.3, 0.25)), new BiasProfile([1, 1], 0.3).Bias([0.1, 3], 100, 1), 1e-12);
    }

    [Fact]
    public void ProfileAllocatesNothingForAFrame()
    {
        var profile = new BiasProfile([1.5, 0.5], 0.5);
        double[] eigenvalues = [0.1, 3];
        double first = profile.Bias(eigenvalues, 100, 1) + profile.Rate(eigenvalues, 100);
        long before = GC.GetAllocatedBytesForCurrentThread();
        double second = profile.Bias(eigenvalues, 100, 1) + profile.Rate(eigenvalues, 100);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
        Assert.Equal("ζ = (1.5, 0.5), φ = 0.5", profile.ToString());
    }

    [Theory]
    [InlineData(new[] { 0.5, 1.5 }, 1, "zeta must be in descending order")]
    [InlineData(new[] { 1.5, 1 }, 1, "zeta must sum to at most M = 2")]
    [InlineData(new[] { 1, -0.5 }, 1, "zeta must hold finite numbers")]
    [InlineData(new[] { double.NaN }, 1, "zeta must hold finite numbers")]
    [InlineData(new double[0], 1, "zeta must have one weight")]
    [InlineData(new[] { 1.0 }, 0, "phi must be above 0")]
    [InlineData(new[] { 1.0 }, double.NaN, "phi must be above 0")]
    public void BadProfilesNameTheRule(double[] zeta, double phi, string message) =>
        Assert.StartsWith(message, Assert.ThrowsAny<ArgumentException>(() => new BiasProfile(zeta, phi)).Message);

    [Fact]
    public void BadArgumentsAreNamed()
    {
        var snr = Snr.FromDecibels(10);
        Assert.ThrowsAny<ArgumentException>(() => new BiasProfile([1, 1]).Rate([2, 1], 1));
        Assert.Equal("bias", Assert.ThrowsAny<ArgumentException>(() => AchievableRate.Awgn(snr, -1)).ParamName);
        Assert.Equal("channel", Assert.ThrowsAny<ArgumentException>(() => AchievableRate.Last(Matrix<Complex>.Build.Dense(2, 2, Complex.NaN), snr)).ParamName);
    }
}
