using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>Rician fading: H = √(K/(K+1))·H̄ + √(1/(K+1))·Hw, with Hw Rayleigh and a fixed line of sight H̄.</summary>
public sealed class RicianChannel : Channel
{
    private readonly Complex[]? _lineOfSight;

    /// <summary>A line of sight of all ones, which has rank one.</summary>
    /// <param name="receiveAntennas">N.</param>
    /// <param name="factor">K, as a power ratio; 0 is Rayleigh fading.</param>
    public RicianChannel(int receiveAntennas, double factor)
        : base(receiveAntennas) => Factor = Require.InRange(factor, 0, 1e9);

    /// <summary>A given line of sight, used as it is: entries of unit size keep the meaning of SNR.</summary>
    /// <param name="lineOfSight">H̄, N×M.</param>
    /// <param name="factor">K, as a power ratio.</param>
    public RicianChannel(Matrix<Complex> lineOfSight, double factor)
        : this(lineOfSight.RowCount, factor) => _lineOfSight = CheckedEntries(lineOfSight, ReceiveAntennas, lineOfSight.ColumnCount, nameof(lineOfSight));

    /// <summary>K: the power of the line of sight over that of the scattering.</summary>
    public double Factor { get; }

    internal override string Description =>
        FormattableString.Invariant($"Rician, K = {Factor}") + (_lineOfSight is null ? "" : $", line of sight {Fingerprint.Of(_lineOfSight)}");

    internal override int? TransmitAntennas => _lineOfSight?.Length / ReceiveAntennas;

    internal override void Draw(ref RandomStream random, Span<Complex> entries, Span<Complex> scratch)
    {
        DrawGaussians(ref random, entries);
        double direct = Math.Sqrt(Factor / (Factor + 1)), scattered = Math.Sqrt(1 / (Factor + 1));
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = direct * (_lineOfSight?[i] ?? Complex.One) + scattered * entries[i];
        }
    }
}
