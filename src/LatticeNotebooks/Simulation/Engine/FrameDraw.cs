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
    private readonly int _transmitAntennas;
    private readonly Sampling _sampling;

    public FrameDraw(int transmitAntennas, Channel channel, SpaceTimeCode? code, long seed, Sampling sampling)
    {
        (_transmitAntennas, _channel, _codebook, _seed) = (transmitAntennas, channel, code?.CreateCodebook(), seed);
        _scratch = new Complex[Math.Max(transmitAntennas, channel.ReceiveAntennas)];
        Rows = sampling == Sampling.Plain ? channel.ReceiveAntennas : Math.Min(channel.ReceiveAntennas, transmitAntennas);
        _sampling = sampling;
        Channel = new Complex[Rows * transmitAntennas];
        Noise = new Complex[Rows * (code?.Length ?? 0)];
        Point = new double[code?.Dimension ?? 0];
        Signal = new double[code?.SignalLength ?? 0];
    }

    /// <summary>The rows of <see cref="Channel"/> and <see cref="Noise"/>.</summary>
    public int Rows { get; }

    /// <summary>H row after row. Under importance sampling, its triangular factor before the proposal changes it.</summary>
    public Complex[] Channel { get; }

    /// <summary>W row after row.</summary>
    public Complex[] Noise { get; }

    /// <summary>z.</summary>
    public double[] Point { get; }

    /// <summary>x.</summary>
    public double[] Signal { get; }

    /// <summary>Under importance sampling, a uniform number that picks the proposal's component.</summary>
    public double Selector { get; private set; }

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
        if (_sampling == Sampling.Plain)
        {
            _channel.Draw(ref random, Channel, _scratch);
        }
        else
        {
            DrawBartlettFactor(ref random);
        }

        random = new RandomStream(_seed, Purpose.Noise, index);
        LatticeNotebooks.Channel.DrawGaussians(ref random, Noise);
    }

    /// <summary>
    /// U of a Rayleigh H = Q·U. Rotating the receive antennas by Qᴴ changes neither the noise nor any receiver, so U can stand for H.
    /// Its entries are independent: CN(0, 1) above the diagonal, and on it the length of N − i such variables.
    /// </summary>
    private void DrawBartlettFactor(ref RandomStream random)
    {
        Selector = random.NextUniform();
        for (int row = 0; row < Rows; row++)
        {
            Span<Complex> entries = Channel.AsSpan(row * _transmitAntennas, _transmitAntennas), column = _scratch.AsSpan(0, _channel.ReceiveAntennas - row);
            LatticeNotebooks.Channel.DrawGaussians(ref random, column);
            entries[row] = Math.Sqrt(Dense.Energy(column));
            LatticeNotebooks.Channel.DrawGaussians(ref random, entries[(row + 1)..]);
        }
    }
}
