using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks.Benchmarks;

/// <summary>The two standard links: 2×2 with T = 3 and R = 4, and 3×3 with T = 5 and R = 6, each with seven SNRs.</summary>
internal static class Setting
{
    public static StackDecoder Stack { get; } = new(bias: 0.6);

    public static Matrix<double> Generator(int dimension) => MatrixFile.ReadBasis(Path.Combine(AppContext.BaseDirectory, "Reference", $"lattice-{dimension}.csv"));

    public static Link Link(int dimension) => dimension == 12
        ? new Link(LastCode.FromGenerator(Generator(12), 2, 3), new RayleighChannel(2))
        : new Link(LastCode.FromGenerator(Generator(30), 3, 5), new RayleighChannel(3));

    public static IReadOnlyList<Snr> Snrs(int dimension) => dimension == 12 ? Snr.Range(10, 25, 2.5) : Snr.Range(14, 26, 2);

    public static SweepResult Sweep(Link link, IReadOnlyList<Snr> snrs, int items, int threads = 1) =>
        Simulate.Sweep(link, snrs, new SimulationOptions { Frames = items / snrs.Count, Threads = threads }, Stack);
}
