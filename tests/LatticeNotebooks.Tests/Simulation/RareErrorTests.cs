using MathNet.Numerics;
using Xunit.Abstractions;

namespace LatticeNotebooks.Tests;

/// <summary>Importance sampling on error rates from 1e-4 to 1e-15, whether fades or large noise cause them.</summary>
public class RareErrorTests(ITestOutputHelper log)
{
    private static readonly SimulationOptions Importance = new() { Sampling = Sampling.Importance, Threads = 1 };

    [Fact]
    public void AGridOfClosedFormsIsMetToTenPercent()
    {
        (QamCode Code, int Receive, LatticeDecoder Decoder, int Branches)[] links =
        [
            .. new[] { (2, 2), (2, 9), (3, 4), (4, 16), (6, 7), (7, 40), (12, 12), (12, 64) }.Select(size =>
                (QamCode.Uncoded(size.Item1, 4), size.Item2, Detector.ZeroForcing(), size.Item2 - size.Item1 + 1)),
            .. new[] { 1, 3, 16, 64 }.Select(n => (QamCode.Uncoded(1, 4), n, new MaximumLikelihoodDecoder(), n)),
            .. new[] { 1, 2, 10, 64 }.Select(n => (QamCode.Alamouti(4), n, new MaximumLikelihoodDecoder(), 2 * n)),
        ];
        (int covered, int runs) = (0, 0);
        foreach ((QamCode code, int receive, LatticeDecoder decoder, int branches) in links)
        {
            double Exact(double decibels) =>
                DetectorTests.DiversityBitErrorRate(
                    branches, Snr.FromDecibels(decibels).Rho(code.TransmitAntennas) / 2);

            // One branch reaches 1e-15 only beyond the largest SNR.
            double[] levels = [1e-4, 1e-9, branches == 1 ? 1e-13 : 1e-15];
            foreach (double level in levels)
            {
                double decibels = FindRoots.OfFunction(at => Math.Log(Math.Max(Exact(at), 1e-300) / level), -20, 150);
                SimulationOptions options = Importance with { Precision = 0.1, Frames = 60_000, Seed = ++runs };
                CurvePoint point =
                    Simulate.Sweep(new Link(code, new RayleighChannel(receive)), Snr.List(decibels), options,
                        decoder)[0].Points[0];
                Estimate rate = point.BitErrorRate!;
                Assert.Equal((StopReason.Precision, null), (point.StoppedOn, rate.Warning));
                Assert.InRange((rate.Upper - rate.Lower) / 2 / rate.Value, 0, 0.1);
                Links.AssertAgrees(level, rate);
                covered += rate.Lower <= level && level <= rate.Upper ? 1 : 0;
            }
        }

        log.WriteLine($"{covered} of {runs} intervals cover.");
        Assert.InRange(covered, 0.9 * runs, runs);
    }

    [Theory]
    [InlineData(4, 16, 16)]
    [InlineData(1, 64, 0)]
    public void IntervalsOfEarlyStopsCoverWhereTheNoiseRules(int transmit, int receive, double decibels)
    {
        const int Seeds = 60;
        var link = new Link(QamCode.Uncoded(transmit, 4), new RayleighChannel(receive));
        double exact =
            DetectorTests.DiversityBitErrorRate(receive - transmit + 1, Snr.FromDecibels(decibels).Rho(transmit) / 2);
        Estimate[] rates = [.. Enumerable.Range(1, Seeds).Select(seed => Simulate.Sweep(
            link, Snr.List(decibels), Importance with { Precision = 0.35, Seed = seed },
                Detector.ZeroForcing())[0].BitErrorRate.At(decibels))];
        int covered = rates.Count(rate => rate.Lower <= exact && exact <= rate.Upper);
        log.WriteLine($"{covered} of {Seeds} intervals cover.");
        Assert.InRange(covered, 0.9 * Seeds, Seeds);
    }

    /// <summary>Every kind of aim, on channels whose errors a plain run can still count.</summary>
    [Theory]
    [InlineData("qam", 3, 8, 14)]
    [InlineData("qam", 3, 2, 30)]
    [InlineData("golden", 2, 6, 8)]
    [InlineData("last", 2, 8, 4)]
    [InlineData("large", 2, 4, 8)]
    public void EveryDecoderMeetsAPlainRun(string family, int transmit, int receive, double decibels)
    {
        SpaceTimeCode code = family switch
        {
            "qam" => QamCode.Uncoded(transmit, 16),
            "golden" => QamCode.Golden(4),
            _ => LastCode.BuiltIn(transmit, family == "last" ? 2 : 5),
        };
        LatticeDecoder[] decoders =
        [
            new StackDecoder(2) { TimeOut = 3000 }, new BabaiDecoder(), Detector.LinearMmse(Reduction.Lll),
            Detector.VBlast(),
            .. family == "large" ? []
            : new LatticeDecoder[] { new KBestDecoder(3), new FanoDecoder(1), new MaximumLikelihoodDecoder() },
        ];
        var link = new Link(code, new RayleighChannel(receive));
        SweepResult plain =
            Simulate.Sweep(link, Snr.List(decibels), new SimulationOptions { Frames = 30_000, Seed = 2 }, decoders);
        SweepResult weighted = Simulate.Sweep(link, Snr.List(decibels), Importance with { Frames = 8000 }, decoders);
        foreach ((CurvePoint expected, CurvePoint actual) in plain.Curves.Zip(weighted.Curves, (a, b) =>
            (a.Points[0], b.Points[0])))
        {
            Assert.InRange(expected.Errors, 10, long.MaxValue);
            Links.AssertAgrees(expected.ErrorRate.Value, actual.ErrorRate, expected.ErrorRate.StandardError);
            Links.AssertAgrees(expected.MeanNodes.Value, actual.MeanNodes, expected.MeanNodes.StandardError);
        }
    }

    [Fact]
    public void TheRouletteLeavesTimeOutsAndNodesUnbiased()
    {
        var link = new Link(LastCode.BuiltIn(2, 3, nesting: 8), new RayleighChannel(2));
        var (decoder, snrs) = (new StackDecoder(0.6) { TimeOut = 20_000 }, Snr.List(33));
        var experiment = Experiment.OfLink(link, [.. snrs], [decoder], Importance);
        Assert.NotNull(Pilot.Learn(experiment, 0, CancellationToken.None).Roulettes[1]);

        CurvePoint plain =
            Simulate.Sweep(link, snrs, new SimulationOptions { Frames = 400_000, Seed = 2 }, decoder)[0].Points[0];
        CurvePoint weighted = Simulate.Sweep(link, snrs, Importance with { Frames = 15_000 }, decoder)[0].Points[0];
        Func<CurvePoint, Estimate>[] quantities =
            [p => p.ErrorRate, p => p.TimeOutRate, p => p.MeanNodes, p => p.TailAtRho];
        Assert.All(quantities, of => Links.AssertAgrees(of(plain).Value, of(weighted), of(plain).StandardError));
    }

    /// <summary>Nearly singular channels, large noise, and a code too large for its differences to be listed.</summary>
    [Theory]
    [InlineData(3, 2, 30, 1e-5, 0.04, 10)]
    [InlineData(3, 10, 7, 0.5, 12, 24)]
    [InlineData(5, 3, 17, 2e-3, 1, 12)]
    public void ALastCodeMeetsAnotherKindOfProposal(
        int length, int receive, double decibels, double least, double weak, double strong)
    {
        var link = new Link(LastCode.BuiltIn(2, length), new RayleighChannel(receive));
        var (decoder, snr) = (new StackDecoder(0.6) { TimeOut = 500 }, Snr.FromDecibels(decibels));
        Estimate rate =
            Simulate.Sweep(link, [snr], Importance with { Precision = 0.08 }, decoder)[0].Points[0].ErrorRate;
        Estimate other = BoxSampler.ErrorRate(
            link, snr, decoder, (least, weak), (10 * least, strong), length == 3 ? 500_000 : 100_000);
        log.WriteLine($"The sampler gives {rate}, and the box {other}.");
        Assert.InRange(other.StandardError / other.Value, 0, 0.2);
        Links.AssertAgrees(other.Value, rate, other.StandardError);
    }

    /// <summary>A large bias also fails on channels too strong for an exact search to fail on.</summary>
    [Fact]
    public void ALargeBiasMeetsAnotherKindOfProposalAndSettlesFarBeyondIt()
    {
        var (decoder, snrs) = (new StackDecoder(4), Snr.List(35, 50));
        SimulationOptions options = Importance with { Precision = 0.12, Frames = 200_000 };
        Curve curve = Simulate.Sweep(Links.Standard, snrs, options, decoder)[0];
        Estimate other = BoxSampler.ErrorRate(Links.Standard, snrs[0], decoder, (1e-6, 0.01), (1e-3, 10), 500_000);
        Assert.InRange(other.StandardError / other.Value, 0, 0.1);
        Links.AssertAgrees(other.Value, curve.Points[0].ErrorRate, other.StandardError);
        Assert.All(curve.Points, point => Assert.Equal(StopReason.Precision, point.StoppedOn));
    }

    [Fact]
    public void AValueThatIsNotVouchedForNeverStopsARun()
    {
        var tally = new PointTally(2);
        var experiment = Experiment.OfLink(
            Links.Standard, [.. Snr.List(10)], [new BabaiDecoder()], Importance with { Precision = 0.5 });
        void Add(int count, double weight, Listing listing = Listing.None)
        {
            for (int frame = 0; frame < count; frame++)
            {
                var outcome = new Outcome(new Mistakes(true), 12) { Listing = listing };
                tally.Curves[1].Record(outcome, weight, frame % Jackknife.Groups, 12, 5);
            }
        }

        tally.CountFrames(0, 100_000, experiment.Clusters);
        Add(1000, 1);
        Assert.Equal(StopReason.Precision, new StoppingRules(experiment).Verdict(tally));

        // One term of 4% leaves hundreds of effective events, yet it hints at heavier ones.
        Add(1, 40);
        Assert.Equal(StopReason.Unfinished, new StoppingRules(experiment).Verdict(tally));
        string? Warning() => new Estimator(tally, 1, Sampling.Importance, true).Probability(Quantity.Errors).Warning;
        Assert.Contains("A few weights dominate", Warning());

        // Many errors by differences that were barely found, and none by those that were missed.
        Add(9000, 1, Listing.FoundOnce);
        Assert.Equal(StopReason.Doubt, new StoppingRules(experiment).Verdict(tally));
        Assert.Contains("may read low", Warning());
        Add(9000, 1, Listing.Unlisted);
        Assert.Equal((StopReason.Precision, null), (new StoppingRules(experiment).Verdict(tally), Warning()));
    }
}
