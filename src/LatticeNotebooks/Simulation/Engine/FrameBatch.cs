using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LatticeNotebooks;

/// <summary>Consecutive frames, one in each vector lane. A complex number is two vectors: the real parts, then the imaginary parts.</summary>
internal sealed class FrameBatch
{
    public FrameBatch(Experiment experiment, long seed)
    {
        Frames = [.. Enumerable.Range(0, Lanes).Select(_ =>
            new FrameDraw(experiment.TransmitAntennas, experiment.Channel, experiment.Link?.Code, seed, experiment.Options.Sampling))];
        FrameDraw shape = Frames[0];
        (Channel, Noise) = (new Vector<double>[2 * shape.Channel.Length], new Vector<double>[2 * shape.Noise.Length]);
        (Point, Signal) = (new Vector<double>[shape.Point.Length], new Vector<double>[shape.Signal.Length]);
        RowGains = new Vector<double>[shape.Rows];
    }

    public static int Lanes => Vector<double>.Count;

    public FrameDraw[] Frames { get; }

    public Vector<double>[] Channel { get; }

    public Vector<double>[] Noise { get; }

    public Vector<double>[] Point { get; }

    public Vector<double>[] Signal { get; }

    /// <summary>What each row of H is multiplied by at the current SNR: √ρ, times the row's scale under importance sampling.</summary>
    public Vector<double>[] RowGains { get; }

    /// <summary>One lane of an array of vectors, as every <see cref="Lanes"/>-th element of the span.</summary>
    public static Span<double> Lane(Vector<double>[] vectors, int lane) => MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan())[lane..];

    /// <summary>Moves <see cref="Frames"/> into the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack()
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            FrameDraw frame = Frames[lane];
            Scatter(MemoryMarshal.Cast<Complex, double>(frame.Channel.AsSpan()), Channel, lane);
            Scatter(MemoryMarshal.Cast<Complex, double>(frame.Noise.AsSpan()), Noise, lane);
            Scatter(frame.Point, Point, lane);
            Scatter(frame.Signal, Signal, lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(ReadOnlySpan<double> values, Vector<double>[] vectors, int lane)
    {
        Span<double> flat = MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan());
        for (int i = 0; i < values.Length; i++)
        {
            flat[i * Lanes + lane] = values[i];
        }
    }
}
