using MathNet.Numerics;

namespace LatticeNotebooks.Tests;

public class OutageProbabilityTests
{
    [Fact]
    public void OutageMeetsTheReference() =>
        Assert.All(TheoryReference.Section("outage").EnumerateArray(), row => AssertClose(row.Number("p"),
            OutageProbability.Rayleigh(row.Whole("M"), row.Whole("N"), row.Number("rate"), Snr.FromDecibels(row.Number("snr_db")), row.Profile())));

    // From another route: the Laplace transform of log det is a determinant of Tricomi functions, inverted with mpmath at 60 digits.
    [Theory]
    [InlineData(3, 3, 6, 10, 0.0376637956704)]
    [InlineData(3, 3, 6, 40, 6.55800406378e-27)]
    [InlineData(4, 4, 16, 20, 6.22568629438e-4)]
    [InlineData(4, 4, 16, 50, 3.93037660398e-45)]
    [InlineData(4, 6, 20, 20, 3.49823816484e-5)]
    [InlineData(6, 3, 12, 30, 3.20873617818e-22)]
    public void LargerArraysMeetLaplaceInversion(int transmit, int receive, double rate, double decibels, double expected) =>
        AssertClose(expected, OutageProbability.Rayleigh(transmit, receive, rate, Snr.FromDecibels(decibels)));

    [Theory]
    [InlineData(1, 1, 100)]
    [InlineData(1, 6, -3)]
    [InlineData(5, 1, 30)]
    [InlineData(1, 256, -19)]
    public void OneAntennaAtAnEndGivesAGammaLaw(int transmit, int receive, double decibels)
    {
        var snr = Snr.FromDecibels(decibels);
        double expected = transmit * receive == 1 ? 3 / snr.Linear : SpecialFunctions.GammaLowerRegularized(transmit * receive, 3 / snr.Rho(transmit));
        AssertClose(expected, OutageProbability.Rayleigh(transmit, receive, 2, snr));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 10)]
    [InlineData(4, 60)]
    public void SmallestEigenvalueOfASquareChannelIsExponential(int antennas, double decibels)
    {
        var snr = Snr.FromDecibels(decibels);
        var profile = new BiasProfile([antennas, .. new double[antennas - 1]], phi: 0.5);
        double threshold = (Math.Pow(2, 3.0 / antennas) - 1) / snr.Rho(antennas);
        AssertClose(1 - Math.Exp(-antennas * threshold), OutageProbability.Rayleigh(antennas, antennas, 2, snr, profile));
    }

    [Theory]
    [InlineData(2, 256)]
    [InlineData(3, 3)]
    [InlineData(5, 3)]
    [InlineData(4, 4)]
    public void VanishingSnrLeavesTheChannelsEnergy(int transmit, int receive)
    {
        var snr = Snr.FromDecibels(-100);
        double energy = 0.9 * transmit * receive;
        AssertClose(SpecialFunctions.GammaLowerRegularized(transmit * receive, energy),
            OutageProbability.Rayleigh(transmit, receive, energy * snr.Rho(transmit) / Math.Log(2), snr), 1e-5);
    }

    [Theory]
    [InlineData(new[] { 1.999, 0.001 }, 2, 4)]
    [InlineData(new[] { 1.5, 1, 0.5 }, 4, 7)]
    [InlineData(new[] { 2, 0.5, 0.25 }, 2, 1)]
    [InlineData(new[] { 1.0, 1, 1, 1 }, 4, 10)]
    public void QuadratureAgreesWithRandomChannels(double[] zeta, int receive, double rate)
    {
        const int Draws = 20_000;
        var random = new Random(5);
        var (snr, profile) = (Snr.FromDecibels(10), new BiasProfile(zeta, 0.7));
        int outages = Enumerable.Range(0, Draws)
            .Count(_ => profile.Rate(AchievableRate.Eigenvalues(TheoryReference.RandomChannel(random, receive, zeta.Length)), snr.Rho(zeta.Length)) < rate);
        double p = OutageProbability.Rayleigh(zeta.Length, receive, rate, snr, profile);
        Assert.InRange(p, 0.02, 0.98);
        Assert.Equal(p, (double)outages / Draws, 4 * Math.Sqrt(p * (1 - p) / Draws));
    }

    [Theory]
    [InlineData(new[] { 1.5, 0.5 }, 2)]
    [InlineData(new[] { 2.0, 1, 0 }, 3)]
    [InlineData(new[] { 1.0, 1, 1 }, 2)]
    [InlineData(new[] { 1.0, 1, 1, 1 }, 4)]
    public void SlopeAtHighSnrIsTheDiversity(double[] zeta, int receive)
    {
        var profile = new BiasProfile(zeta);
        double At(double decibels) => OutageProbability.Rayleigh(zeta.Length, receive, 4, Snr.FromDecibels(decibels), profile);
        Assert.Equal(DmtCurve.VariableBias(profile, receive).Diversity(0), Math.Log10(At(90) / At(100)), 1e-4);
    }

    [Fact]
    public void HopelessRatesAreCertainOutages()
    {
        Assert.Equal(1, OutageProbability.Rayleigh(4, 4, 4, Snr.FromDecibels(-30)));
        Assert.Equal(1, OutageProbability.Rayleigh(2, 2, 4, Snr.FromDecibels(50), new BiasProfile([0, 0])));
    }

    [Fact]
    public void LargeArraysAreSentToTheSimulator() =>
        Assert.Contains("Simulate.Outage", Assert.Throws<LimitExceededException>(() => OutageProbability.Rayleigh(5, 5, 4, Snr.FromDecibels(10))).Message);

    private static void AssertClose(double expected, double actual, double tolerance = 1e-6) => Assert.Equal(1, actual / expected, tolerance);
}
