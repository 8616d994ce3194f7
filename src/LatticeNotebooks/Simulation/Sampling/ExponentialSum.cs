using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>Σ exp(constant + slopes·x) over many terms, one in each vector lane: a mixture's density over the true one.</summary>
internal sealed class ExponentialSum
{
    // The true law's own term is e⁻² or so, which makes one below e⁻⁴⁰ vanish in rounding.
    private const double Negligible = -40;

    // Exp would be slow on its way to underflow.
    private const double LeastExponent = -600;

    // For each group of terms: the constants, then the slopes of each variable.
    private readonly Vector<double>[] _groups;

    public ExponentialSum(IReadOnlyList<(double Constant, double[] Slopes)> terms)
    {
        int lanes = Vector<double>.Count, width = terms.Count == 0 ? 0 : terms[0].Slopes.Length + 1, padded = (terms.Count + lanes - 1) / lanes * lanes;
        _groups = new Vector<double>[padded / lanes * width];
        for (int term = 0; term < padded; term++)
        {
            Span<double> lane = FrameBatch.Lane(_groups, term % lanes)[(term / lanes * width * lanes)..];
            lane[0] = term < terms.Count ? terms[term].Constant : LeastExponent;
            for (int i = 1; i < width && term < terms.Count; i++)
            {
                lane[i * lanes] = terms[term].Slopes[i - 1];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(ReadOnlySpan<double> x)
    {
        Vector<double>[] groups = _groups;
        Vector<double> sum = Vector<double>.Zero;
        for (int at = 0; at < groups.Length;)
        {
            Vector<double> exponent = groups[at++];
            foreach (double value in x)
            {
                exponent += groups[at++] * value;
            }

            if (Vector.GreaterThanAny(exponent, new Vector<double>(Negligible)))
            {
                sum += Vector.Exp(Vector.MaxNative(exponent, new Vector<double>(LeastExponent)));
            }
        }

        return Vector.Sum(sum);
    }
}
