using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks.Benchmarks;

/// <summary>Exact closest points to the same uniform targets, each side on a basis that it has reduced once.</summary>
public class AgainstFplll
{
    // fplll takes whole numbers, so the lattice is magnified until they are as good as continuous.
    private const double Magnification = 1024;

    private Lattice _lattice = null!;
    private Vector<double>[] _targets = [];

    public static Workload[] Workloads => [new(12, 5000), new(30, 300)];

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = null!;

    [GlobalSetup]
    public void Prepare()
    {
        Matrix<double> basis = Setting.Generator(Work.Dimension) * Magnification;
        var random = new Random(1);
        _lattice = new Lattice(basis);
        _targets = [.. Enumerable.Range(0, Work.Items).Select(_ => (basis * CreateVector.Dense(Work.Dimension, _ => random.NextDouble())).PointwiseRound())];
        Peers.FplllPrepare(basis.ToColumnMajorArray(), Work.Dimension);
        double theirs = _targets.Sum(target => Peers.FplllSquaredDistance(target.AsArray()));
        double ours = _targets.Sum(target => Math.Round(Math.Pow((_lattice.ClosestPoint(target) - target).L2Norm(), 2)));
        if (ours != theirs)
        {
            throw new InvalidOperationException($"The squared distances sum to {ours}, and fplll's to {theirs}.");
        }
    }

    [Benchmark(Baseline = true)]
    public double Fplll() => _targets.Sum(target => Peers.FplllClosest(target.AsArray()));

    [Benchmark]
    public double Library() => _targets.Sum(target => _lattice.ClosestPoint(target)[0]);
}

/// <summary>4×4 16-QAM maximum likelihood at 21 dB. IT++ only detects frames drawn beforehand; the library draws and tallies its own too.</summary>
public class AgainstItpp
{
    private const double Decibels = 21;
    private readonly Link _link = new(QamCode.Uncoded(4, 16), new RayleighChannel(4));

    public static Workload[] Workloads => [new(8, 200_000)];

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = null!;

    [GlobalSetup]
    public void Prepare()
    {
        Peers.ItppPrepare(Work.Items, Decibels);
        (Estimate ours, double theirs) = (Library()[0].BitErrorRate.At(Decibels), Itpp());
        if (Math.Abs(ours.Value - theirs) > 4 * Math.Sqrt(2) * ours.StandardError)
        {
            throw new InvalidOperationException($"The bit error rate is {ours}, and IT++'s {theirs}.");
        }
    }

    [Benchmark(Baseline = true)]
    public double Itpp() => Peers.ItppBitErrors() / (16.0 * Work.Items);

    [Benchmark]
    public SweepResult Library() => Simulate.Sweep(_link, Snr.List(Decibels), new SimulationOptions { Frames = Work.Items, Threads = 1 }, new MaximumLikelihoodDecoder());
}

/// <summary>The functions of peers/peers.cpp, which peers/run builds.</summary>
internal static partial class Peers
{
    [LibraryImport("peers")]
    public static partial void FplllPrepare([In] double[] vectors, int dimension);

    [LibraryImport("peers")]
    public static partial double FplllClosest([In] double[] target);

    [LibraryImport("peers")]
    public static partial double FplllSquaredDistance([In] double[] target);

    [LibraryImport("peers")]
    public static partial void ItppPrepare(int frames, double decibels);

    [LibraryImport("peers")]
    public static partial long ItppBitErrors();
}
