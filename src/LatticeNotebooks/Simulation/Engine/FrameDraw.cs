using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>All that is random in one frame, none of which depends on the SNR or the decoder. Reused from frame to frame.</summary>
internal sealed class FrameDraw
{
    private readonly Channel _channel;
    private readonly Codebook? _codebook;
    private readonly Complex[] _scratch;
    private readonly long _seed;

    public FrameDraw(int transmitAntennas, Channel channel, SpaceTimeCode? code, long seed, Sampling sampling)
    {
        (_channel, _codebook, _seed) = (channel, code?.CreateCodebook(), seed);
        _scratch = new Complex[Math.Max(transmitAntennas, channel.ReceiveAntennas)];
        Rows = sampling == Sampling.Plain ? channel.ReceiveAntennas : Math.Min(channel.ReceiveAntennas, transmitAntennas);
        Modes = sampling == Sampling.Plain ? null : new ModeDraw(transmitAntennas, channel.ReceiveAntennas);
        Channel = new Complex[Rows * transmitAntennas];
        Noise = new Complex[Rows * (code?.Length ?? 0)];
        Point = new double[code?.Dimension ?? 0];
        Signal = new double[code?.SignalLength ?? 0];
    }

    /// <summary>The rows of <see cref="Channel"/> and <see cref="Noise"/>.</summary>
    public int Rows { get; }

    /// <summary>H row after row. Under importance sampling, <see cref="Modes"/> stands for it.</summary>
    public Complex[] Channel { get; }

    /// <summary>W row after row.</summary>
    public Complex[] Noise { get; }

    /// <summary>z.</summary>
    public double[] Point { get; }

    /// <summary>x.</summary>
    public double[] Signal { get; }

    /// <summary>Null under plain sampling.</summary>
    public ModeDraw? Modes { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(long index)
    {
        DrawChannelAndNoise(index);
        if (_codebook is not null)
        {
            var random = new RandomStream(_seed, Purpose.Signal, index);
            _codebook.Draw(ref random, Point, Signal);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawChannelAndNoise(long index)
    {
        var random = new RandomStream(_seed, Purpose.Channel, index);
        if (Modes is null)
        {
            _channel.Draw(ref random, Channel, _scratch);
        }
        else
        {
            Modes.Draw(ref random);
        }

        random = new RandomStream(_seed, Purpose.Noise, index);
        LatticeNotebooks.Channel.DrawGaussians(ref random, Noise);
    }
}
