using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks.Tests;

public class DecoderTests
{
    [Fact]
    public void ExactDecodersEqualBruteForce()
    {
        var random = new Random(1);
        LatticeDecoder[] exact =
        [
            new StackDecoder(0), new SphereDecoder(), new SphereDecoder { Reduction = Reduction.Lll }, new FixedRadiusSphereDecoder(0.01), new KBestDecoder(500),
        ];
        for (int trial = 0; trial < 150; trial++)
        {
            int size = 1 + trial % 4;
            Matrix<double> basis = CreateMatrix.Dense(size + trial % 2, size, (row, column) => random.NextDouble() * 2 - 1 + (row == column ? 2 : 0));
            Vector<double> target = CreateVector.Dense(basis.RowCount, _ => 20 * random.NextDouble() - 10), middle = basis.QR().Solve(target).PointwiseRound();
            Vector<double> closest = Enumerable.Range(0, (int)Math.Pow(7, size))
                .Select(code => middle + CreateVector.Dense(size, digit => code / (int)Math.Pow(7, digit) % 7 - 3.0))
                .MinBy(point => (basis * point - target).L2Norm())!;
            Assert.All(exact, decoder => Assert.Equal(closest.Select(value => (long)value), decoder.Decode(SearchProblem.From(basis, target)).Point));
        }
    }

    [Fact]
    public void TheBiasRunsFromTheClosestPointToBabais()
    {
        int differing = 0;
        foreach (SearchProblem problem in Problems())
        {
            (Decision closest, Decision babai) = (new SphereDecoder().Decode(problem), new BabaiDecoder().Decode(problem));
            Assert.Equal(closest.Point, new StackDecoder(0).Decode(problem).Point);
            foreach (LatticeDecoder greedy in new LatticeDecoder[] { new StackDecoder(double.PositiveInfinity), new StackDecoder(1e6), new FanoDecoder(double.PositiveInfinity), new KBestDecoder(1) })
            {
                Assert.Equal(babai.Point, greedy.Decode(problem).Point);
                Assert.Equal(12, greedy.Decode(problem).Nodes);
            }

            differing += closest.Point.SequenceEqual(babai.Point) ? 0 : 1;
        }

        Assert.True(differing > 20);
    }

    /// <summary>The stack decoder finds the path whose lowest metric is highest. Fano's decoder comes within one step of that.</summary>
    [Theory]
    [InlineData(0.05)]
    [InlineData(1)]
    public void FanosPathIsWithinAStepOfTheStacks(double step) => Assert.All(Problems(), problem =>
    {
        double LowestMetric(LatticeDecoder decoder)
        {
            double[] point = [.. decoder.Decode(problem).Point.Select(value => (double)value)];
            double metric = 0;
            return Enumerable.Range(0, 12).Reverse().Select(k => metric += 1 - problem.Weight(k) * Math.Pow(point[k] - problem.Centre(k, point), 2)).Append(0).Min();
        }

        Assert.InRange(LowestMetric(new StackDecoder(1)) - LowestMetric(new FanoDecoder(1, step)), -1e-12, step);
    });

    [Fact]
    public void ATraceListsTheCountedNodes()
    {
        foreach (LatticeDecoder decoder in new LatticeDecoder[] { new StackDecoder(0.3), new FanoDecoder(0.6), new SphereDecoder(), new BabaiDecoder() })
        {
            Assert.All(Problems().Take(30), problem =>
            {
                (IReadOnlyList<SearchStep> steps, Decision decision) = (decoder.Trace(problem), decoder.Decode(problem));
                SearchStep leaf = steps.Last(step => step.Path.Count == 12);
                Assert.Equal(decision.Nodes, steps.Count);
                Assert.Equal(decision.Point, leaf.Path.Reverse());
                Assert.Equal(decision.SquaredDistance, leaf.SquaredDistance, 1e-9);
            });
        }
    }

    [Fact]
    public void TheVariableBiasTurnsTheoremOnesRateIntoLogEta()
    {
        var profile = new BiasProfile([1, 0.6], phi: 0.8);
        var snr = Snr.FromDecibels(25);
        for (int index = 0; index < 40; index++)
        {
            Frame frame = Links.Standard.DrawFrame(snr, 1, index);
            SearchProblem problem = Links.Standard.Receive(frame);
            double bias = new VariableBiasDecoder(profile).BiasFor(problem), ratio = new Lattice(Links.Standard.Basis(frame.Channel, snr)).PackingRatio;
            Assert.Equal(profile.Rate(AchievableRate.Eigenvalues(frame.Channel), snr.Rho(2)), AchievableRate.Sequential(frame.Channel, snr, bias, ratio), 1e-8);
            Assert.Equal(new StackDecoder(bias).Decode(problem).Nodes, new VariableBiasDecoder(profile).Decode(problem).Nodes);
        }
    }

    [Theory]
    [InlineData(Sampling.Plain)]
    [InlineData(Sampling.Importance)]
    public void UnitWeightsAreAZeroBiasInTheSimulator(Sampling sampling)
    {
        SweepResult result = Simulate.Sweep(
            Links.Standard, Snr.List(12), new SimulationOptions { Frames = 2000, Sampling = sampling }, new VariableBiasDecoder(new BiasProfile([1, 1])), new StackDecoder(0));
        Assert.Equal(result[1].MeanNodes.At(12).Value, result[0].MeanNodes.At(12).Value);
    }

    [Fact]
    public void TheSimulatorsVariableBiasIsThatOfSingleFrames()
    {
        var decoder = new VariableBiasDecoder(new BiasProfile([1.3, 0.7], phi: 0.7));
        Assert.Equal(
            Problems().Average(problem => decoder.Decode(problem).Nodes),
            Simulate.Sweep(Links.Standard, Snr.List(10), new SimulationOptions { Frames = 300 }, decoder)[0].MeanNodes.At(10).Value,
            1e-9);
    }

    [Fact]
    public void BadParametersAreNamed()
    {
        var narrow = new Link(Links.Standard.Code, new RayleighChannel(1));
        (string Cause, Action Call)[] cases =
        [
            ("bias must be zero or positive", () => _ = new StackDecoder(-1)),
            ("bias", () => _ = new FanoDecoder(double.NaN)),
            ("step", () => _ = new FanoDecoder(1, 0)),
            ("survivors", () => _ = new KBestDecoder(0)),
            ("TimeOut", () => _ = new StackDecoder(1) { TimeOut = Limits.StackTimeOut + 1 }),
            ("N ≥ M", () => Simulate.Sweep(narrow, Snr.List(10), Detector.ZeroForcing())),
            ("zeta", () => Simulate.Sweep(narrow, Snr.List(10), new VariableBiasDecoder(new BiasProfile([1])))),
            ("Reduction", () => Simulate.Sweep(narrow, Snr.List(10), new MaximumLikelihoodDecoder { Reduction = Reduction.Lll })),
            ("singular", () => SearchProblem.From(CreateMatrix.Dense(2, 2, 1.0), CreateVector.Dense<double>(2))),
        ];
        Assert.All(cases, bad => Assert.Contains(bad.Cause, Assert.ThrowsAny<ArgumentException>(bad.Call).Message));
    }

    private static IEnumerable<SearchProblem> Problems() =>
        Enumerable.Range(0, 300).Select(index => Links.Standard.Receive(Links.Standard.DrawFrame(Snr.FromDecibels(10), 1, index)));
}
