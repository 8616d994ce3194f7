using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LatticeNotebooks;

/// <summary>Consecutive frames, one in each vector lane. A complex number is two vectors: the real parts, then the imaginary parts.</summary>
internal sealed class FrameBatch
{
    private readonly Vector<double>[] _drawnChannel;

    public FrameBatch(Experiment experiment, long seed)
    {
        Frames = [.. Enumerable.Range(0, Lanes).Select(_ =>
            new FrameDraw(experiment.TransmitAntennas, experiment.Channel, experiment.Link?.Code, seed, experiment.Options.Sampling))];
        FrameDraw shape = Frames[0];
        (Channel, Noise) = (new Vector<double>[2 * shape.Channel.Length], new Vector<double>[2 * shape.Noise.Length]);
        (Point, Signal) = (new Vector<double>[shape.Point.Length], new Vector<double>[shape.Signal.Length]);
        _drawnChannel = new Vector<double>[Channel.Length];
    }

    public static int Lanes => Vector<double>.Count;

    public FrameDraw[] Frames { get; }

    /// <summary>√ρ·H at the current SNR, row after row.</summary>
    public Vector<double>[] Channel { get; }

    public Vector<double>[] Noise { get; }

    public Vector<double>[] Point { get; }

    public Vector<double>[] Signal { get; }

    /// <summary>One lane of an array of vectors, as every <see cref="Lanes"/>-th element of the span.</summary>
    public static Span<double> Lane(Vector<double>[] vectors, int lane) => MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan())[lane..];

    /// <summary>Moves <see cref="Frames"/> into the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack()
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            FrameDraw frame = Frames[lane];
            Scatter(MemoryMarshal.Cast<Complex, double>(frame.Channel.AsSpan()), _drawnChannel, lane);
            Scatter(MemoryMarshal.Cast<Complex, double>(frame.Noise.AsSpan()), Noise, lane);
            Scatter(frame.Point, Point, lane);
            Scatter(frame.Signal, Signal, lane);
        }
    }

    /// <summary>Sets <see cref="Channel"/> for one SNR. A proposal also sets <see cref="Noise"/> and each lane's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSnr(double rho, Proposal? proposal, Span<double> weights)
    {
        Vector<double>[] source = _drawnChannel;
        if (proposal is not null)
        {
            Span<Complex> drawn = stackalloc Complex[Channel.Length / 2], noise = stackalloc Complex[Noise.Length / 2];
            for (int lane = 0; lane < Lanes; lane++)
            {
                Frames[lane].Noise.CopyTo(noise);
                weights[lane] = proposal.Draw(Frames[lane].Modes!, drawn, noise);
                Scatter(MemoryMarshal.Cast<Complex, double>(noise), Noise, lane);
                Scatter(MemoryMarshal.Cast<Complex, double>(drawn), source = Channel, lane);
            }
        }

        double gain = Math.Sqrt(rho);
        for (int i = 0; i < source.Length; i++)
        {
            Channel[i] = source[i] * gain;
        }
    }

    /// <summary>One lane's H, given the ρ of the latest <see cref="SetSnr"/>.</summary>
    public void CopyChannel(int lane, double rho, Span<Complex> channel)
    {
        Span<double> parts = MemoryMarshal.Cast<Complex, double>(channel), faded = Lane(Channel, lane);
        double unit = 1 / Math.Sqrt(rho);
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = faded[i * Lanes] * unit;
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
