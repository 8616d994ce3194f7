using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>Quasi-static Rayleigh fading: the entries of H are independent CN(0, 1).</summary>
/// <param name="receiveAntennas">N.</param>
public sealed class RayleighChannel(int receiveAntennas) : Channel(receiveAntennas)
{
    internal override string Description => "Rayleigh";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Draw(ref RandomStream random, Span<Complex> entries, Span<Complex> scratch) => DrawGaussians(ref random, entries);
}
