using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>The constant in L₀, on which the paper disagrees with itself.</summary>
public enum TimeOutConstant
{
    /// <summary>7π, which the proof gives and the definition of L₀ uses.</summary>
    SevenPi,

    /// <summary>4π, as Theorem 5 is stated.</summary>
    FourPi,
}

/// <summary>The paper's high-SNR results on the number of nodes that the stack decoder visits, with m = 2MT.</summary>
public static class ComplexityBound
{
    /// <summary>
    /// log₁₀L₀, the time-out that keeps the optimal tradeoff (Theorem 5):
    /// L₀ = m + Σₖ (cπ·[bk + MT(1 + log₂ρ)])^(k/2) / (Γ(k/2 + 1)·|det Rₖₖ|), where Rₖₖ is the last k×k block of R.
    /// </summary>
    /// <param name="triangular">R, the m×m upper triangular factor of BG.</param>
    /// <param name="transmitAntennas">M.</param>
    /// <param name="snr">The SNR, with ρ above 1/2.</param>
    /// <param name="bias">b.</param>
    /// <param name="constant">cπ.</param>
    public static double Log10TimeOut(Matrix<double> triangular, int transmitAntennas, Snr snr, double bias, TimeOutConstant constant = TimeOutConstant.SevenPi)
    {
        ArgumentNullException.ThrowIfNull(triangular);
        Require.That(triangular.RowCount == triangular.ColumnCount && triangular.StrictlyLowerTriangle().Enumerate().All(entry => entry == 0),
            nameof(triangular), $"must be square and upper triangular, such as the R of a QR decomposition.");
        Require.That(triangular.Enumerate().All(double.IsFinite), nameof(triangular), $"must hold finite numbers.");
        Require.That(Enum.IsDefined(constant), nameof(constant), $"must be SevenPi or FourPi.");
        RequireRhoAbove(0.5, snr, transmitAntennas);
        return Log10TimeOut(triangular.Diagonal().ToArray(), snr.Rho(transmitAntennas), Require.NotNegative(bias), constant);
    }

    /// <summary>The paper's l(r) = Tr(M − r)/M − (M − r)(N − r): the objective of <see cref="ExactExponent"/> at one vertex, for whole r.</summary>
    public static double PaperExponent(int transmitAntennas, int receiveAntennas, int length, double multiplexingGain)
    {
        Check(transmitAntennas, receiveAntennas, length);
        double r = Require.InRange(multiplexingGain, 0, Math.Min(transmitAntennas, receiveAntennas));
        return (transmitAntennas - r) * (length * r / transmitAntennas - (receiveAntennas - r));
    }

    /// <summary>
    /// l(r) as the paper defines it: the maximum of T·Σ(r/M − (1 − αᵢ)⁺)⁺ − Σ(2i − 1 + N − M)·αᵢ over the channels
    /// that are not in outage. It is never negative.
    /// </summary>
    public static double ExactExponent(int transmitAntennas, int receiveAntennas, int length, double multiplexingGain)
    {
        Check(transmitAntennas, receiveAntennas, length);
        int rank = Math.Min(transmitAntennas, receiveAntennas);
        double share = Require.InRange(multiplexingGain, 0, rank) / transmitAntennas;

        // The objective is convex, so it peaks at a vertex: the weakest eigenvalues fade fully, one more perhaps in part.
        double value = (transmitAntennas - rank) * length * share;
        double best = value;
        for (int i = 1; i <= rank; i++)
        {
            double fade = Math.Clamp(rank - multiplexingGain - (i - 1), 0, 1);
            value += length * Math.Max(0, share - (1 - fade)) - (2 * i - 1 + Math.Abs(receiveAntennas - transmitAntennas)) * fade;
            best = Math.Max(best, value);
        }

        return best;
    }

    /// <summary>The paper's cut-off multiplexing gain, r₀ = ⌊MN/(M + T)⌋.</summary>
    public static int PaperCutOff(int transmitAntennas, int receiveAntennas, int length)
    {
        Check(transmitAntennas, receiveAntennas, length);
        return transmitAntennas * receiveAntennas / (transmitAntennas + length);
    }

    /// <summary>
    /// The multiplexing gain up to which <see cref="ExactExponent"/> is zero: M(N − M + 1)/T where that is below M − 1,
    /// otherwise M, and zero for N &lt; M.
    /// </summary>
    public static double ExactCutOff(int transmitAntennas, int receiveAntennas, int length)
    {
        Check(transmitAntennas, receiveAntennas, length);
        double firstFade = transmitAntennas * Math.Max(0, receiveAntennas - transmitAntennas + 1.0) / length;
        return firstFade < transmitAntennas - 1 ? firstFade : transmitAntennas;
    }

    /// <summary>L_out = 2MT + (log₂ρ)^(MT)·ρ^l, the mean time-out over the channels that are not in outage.</summary>
    /// <param name="transmitAntennas">M.</param>
    /// <param name="length">T.</param>
    /// <param name="snr">The SNR, with ρ above 1.</param>
    /// <param name="exponent">l(r), from <see cref="PaperExponent"/> or <see cref="ExactExponent"/>.</param>
    public static double MeanTimeOut(int transmitAntennas, int length, Snr snr, double exponent)
    {
        Check(transmitAntennas, 1, length);
        Require.That(double.IsFinite(exponent), nameof(exponent), $"must be finite, but is {exponent}.");
        return Nodes(transmitAntennas, length, snr, transmitAntennas * length, exponent);
    }

    /// <summary>
    /// γ = (2MT + (log₂ρ)^(2MT)/ρ^(MN)) / (2MT + (log₂ρ)^(MT)/ρ^(MN)), the paper's ratio of the sphere decoder's mean
    /// complexity to the sequential decoder's at a fixed rate. It needs ρ above 1.
    /// </summary>
    public static double SphereToSequentialRatio(int transmitAntennas, int receiveAntennas, int length, Snr snr)
    {
        Check(transmitAntennas, receiveAntennas, length);
        int symbols = transmitAntennas * length;
        int exponent = -transmitAntennas * receiveAntennas;
        return Nodes(transmitAntennas, length, snr, 2 * symbols, exponent) / Nodes(transmitAntennas, length, snr, symbols, exponent);
    }

    /// <summary>log₁₀L₀ from R's diagonal, unchecked and without allocation.</summary>
    internal static double Log10TimeOut(ReadOnlySpan<double> diagonal, double rho, double bias, TimeOutConstant constant)
    {
        int m = diagonal.Length;
        double factor = (constant == TimeOutConstant.FourPi ? 4 : 7) * Math.PI;
        double noiseRadiusSquared = m / 2.0 * (1 + Math.Log2(rho));
        double logSum = Math.Log(m);
        double logDeterminant = 0;
        for (int k = 1; k <= m && double.IsFinite(logSum); k++)
        {
            logDeterminant += Math.Log(Math.Abs(diagonal[m - k]));
            double logTerm = k / 2.0 * Math.Log(factor * (bias * k + noiseRadiusSquared)) - SpecialFunctions.GammaLn(k / 2.0 + 1) - logDeterminant;
            logSum = Math.Max(logSum, logTerm) + NearZero.LogOnePlus(Math.Exp(-Math.Abs(logSum - logTerm)));
        }

        return logSum / Math.Log(10);
    }

    private static double Nodes(int transmitAntennas, int length, Snr snr, int logPower, double exponent)
    {
        RequireRhoAbove(1, snr, transmitAntennas);
        double bits = Math.Log2(snr.Rho(transmitAntennas));
        return 2 * transmitAntennas * length + Math.Pow(2, logPower * Math.Log2(bits) + exponent * bits);
    }

    private static void RequireRhoAbove(double least, Snr snr, int transmitAntennas) =>
        Require.That(snr.Rho(transmitAntennas) > least, nameof(snr),
            $"must give ρ = SNR/M above {least} for this high-SNR formula, but {snr} gives {snr.Rho(transmitAntennas):G3}.");

    private static void Check(int transmitAntennas, int receiveAntennas, int length)
    {
        Require.InRange(transmitAntennas, 1, Limits.TransmitAntennas);
        Require.InRange(receiveAntennas, 1, Limits.ReceiveAntennas);
        Require.InRange(length, 1, Limits.Dimension);
    }
}
