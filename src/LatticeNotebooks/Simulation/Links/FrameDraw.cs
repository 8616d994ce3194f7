using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>All that is random in a frame of the true law, at any SNR. Reused from frame to frame.</summary>
/// <param name="antennas">M.</param>
/// <param name="channel">The fading.</param>
/// <param name="code">Null where only the channel is drawn.</param>
/// <param name="seed">With a frame's number, this fixes the frame.</param>
/// <param name="clusters">Which frames share their signal.</param>
/// <param name="estimateError">The variance of each entry of E.</param>
internal sealed class FrameDraw(
    int antennas, Channel channel, SpaceTimeCode? code, long seed, DitherClusters clusters, double estimateError = 0)
{
    private readonly Codebook? _codebook = code?.CreateCodebook();
    private readonly Complex[] _scratch = new Complex[Math.Max(antennas, channel.ReceiveAntennas)];
    private readonly ulong _signals = RandomStream.Family(seed, Purpose.Signal);
    private readonly ulong _channels = RandomStream.Family(seed, Purpose.Channel);
    private readonly ulong _noises = RandomStream.Family(seed, Purpose.Noise);
    private readonly ulong _estimates = RandomStream.Family(seed, Purpose.ChannelEstimate);
    private long _signalOf = -1;

    /// <summary>H block after block, and row after row.</summary>
    public Complex[] Channel { get; } = new Complex[channel.Blocks * channel.ReceiveAntennas * antennas];

    /// <summary>H + E, or nothing where the receiver knows H.</summary>
    public Complex[] ChannelEstimate { get; } =
        new Complex[estimateError > 0 ? channel.Blocks * channel.ReceiveAntennas * antennas : 0];

    /// <summary>W row after row.</summary>
    public Complex[] Noise { get; } = new Complex[channel.ReceiveAntennas * (code?.Length ?? 0)];

    /// <summary>z.</summary>
    public double[] Point { get; } = new double[code?.Dimension ?? 0];

    /// <summary>x.</summary>
    public double[] Signal { get; } = new double[code?.SignalLength ?? 0];

    /// <summary>G·z for a nested code, whose dither is that less x.</summary>
    public double[] Codeword { get; } = new double[code is { Constellation: null } ? code.SignalLength : 0];

    /// <summary>
    /// Draws z and x, unless they are those of the frame before. Returns the first frame that has them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long DrawSignal(long index)
    {
        long first = clusters.FirstOf(index);
        if (_codebook is not null && first != _signalOf)
        {
            var random = new RandomStream(_signals, _signalOf = first);
            _codebook.Draw(ref random, Point, Signal);
            if (Codeword.Length > 0)
            {
                Dense.Multiply(code!.Columns, Point, Codeword);
            }
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawChannelAndNoise(long index)
    {
        // Seeded together, so that the two overlap in the processor.
        RandomStream random = new(_channels, index), ofNoise = new(_noises, index);
        channel.Draw(ref random, Channel, _scratch);
        LatticeNotebooks.Channel.DrawGaussians(ref ofNoise, Noise);
        if (ChannelEstimate.Length > 0)
        {
            random = new RandomStream(_estimates, index);
            LatticeNotebooks.Channel.DrawGaussians(ref random, ChannelEstimate);
            for (int i = 0; i < ChannelEstimate.Length; i++)
            {
                ChannelEstimate[i] = Channel[i] + Math.Sqrt(estimateError) * ChannelEstimate[i];
            }
        }
    }
}
