using System.Numerics;

namespace LatticeNotebooks;

/// <summary>No fading: H = √M·I, so that each antenna's own path has the whole SNR.</summary>
/// <param name="antennas">M = N.</param>
public sealed class AwgnChannel(int antennas = 1) : Channel(Require.InRange(antennas, 1, Limits.TransmitAntennas))
{
    internal override string Description => "AWGN";

    internal override int? TransmitAntennas => ReceiveAntennas;

    internal override void Draw(ref RandomStream random, Span<Complex> entries, Span<Complex> scratch)
    {
        entries.Clear();
        for (int i = 0; i < ReceiveAntennas; i++)
        {
            entries[i * (ReceiveAntennas + 1)] = Math.Sqrt(ReceiveAntennas);
        }
    }
}
