using BenchmarkDotNet.Attributes;
using LatticeNotebooks.Plain;

namespace LatticeNotebooks.Benchmarks;

/// <summary>The whole link beside the tests' oracle, on the same frames.</summary>
public class AgainstPlain
{
    private Link _link = null!;

    public static Workload[] Workloads => [new(12, 14_000), new(30, 700)];

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = null!;

    [GlobalSetup]
    public void Prepare() => _link = Setting.Link(Work.Dimension);

    [Benchmark(Baseline = true)]
    public long Plain() => Setting.Snrs(Work.Dimension).Sum(snr =>
        Enumerable.Range(0, Work.Items / 7).Sum(index => PlainReceiver.Decode(_link.Code, _link.DrawFrame(snr, 1, index), Setting.Stack).Nodes));

    [Benchmark]
    public SweepResult Tuned() => Setting.Sweep(_link, Setting.Snrs(Work.Dimension), Work.Items);
}

/// <summary>Two threads beside one, and ten times the frames beside a short run.</summary>
public class Threads
{
    private Link _link = null!;

    public static Workload[] Workloads => [new(12, 700_000), new(12, 7_000_000), new(30, 35_000)];

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = null!;

    [GlobalSetup]
    public void Prepare() => _link = Setting.Link(Work.Dimension);

    [Benchmark(Baseline = true)]
    public SweepResult One() => Setting.Sweep(_link, Setting.Snrs(Work.Dimension), Work.Items);

    [Benchmark]
    public SweepResult Two() => Setting.Sweep(_link, Setting.Snrs(Work.Dimension), Work.Items, threads: 2);
}

/// <summary>The cost of a frame on a 2×2 link at one SNR, so that every frame pays for its own dither.</summary>
public class Dimensions
{
    private Link _link = null!;

    public static Workload[] Workloads => [new(12, 200_000), new(16, 100_000), new(20, 30_000), new(24, 10_000), new(32, 1000), new(40, 64), new(48, 8)];

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = null!;

    [GlobalSetup]
    public void Prepare() => _link = new Link(LastCode.Loeliger(2, Work.Dimension / 4, draws: 1), new RayleighChannel(2));

    [Benchmark]
    public SweepResult AtTwentyDecibels() => Setting.Sweep(_link, Snr.List(20), Work.Items);
}
