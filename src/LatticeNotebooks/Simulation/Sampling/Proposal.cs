using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// An importance-sampling law for a Rayleigh channel: a mixture whose components each scale the rows of H's triangular factor.
/// Row i has N + M − 2i − 1 complex degrees of freedom, so its energy is Gamma distributed, and the likelihood ratio depends on the energies alone.
/// </summary>
internal sealed class Proposal
{
    /// <summary>The share of frames drawn from the true law, which bounds every weight by its inverse.</summary>
    public const double DefensiveShare = 0.125;

    // Beyond this a component's share of the density is nothing, and Exp would be slow on its way to underflow.
    private const double LeastExponent = -600;

    private readonly int _rows;
    private readonly double[] _cumulativeShares;
    private readonly double[] _amplitudes;

    // Each component's log density over the true one is affine in the row energies: a constant, then a slope for each row.
    private readonly Vector<double>[] _terms;

    /// <param name="freedoms">The degrees of freedom of each row.</param>
    /// <param name="tilted">The other components: relative shares, and the factor by which each scales each row's energy.</param>
    public Proposal(int[] freedoms, IReadOnlyList<(double Share, double[] Scales)> tilted)
    {
        _rows = freedoms.Length;
        double unit = (1 - DefensiveShare) / tilted.Sum(component => component.Share), total = 0;
        (double Share, double[] Scales)[] components =
            [(DefensiveShare, [.. freedoms.Select(_ => 1.0)]), .. tilted.Select(component => (component.Share * unit, component.Scales))];
        _cumulativeShares = [.. components.Select(component => total += component.Share)];
        _amplitudes = [.. components.SelectMany(component => component.Scales.Select(Math.Sqrt))];

        int lanes = Vector<double>.Count;
        _terms = new Vector<double>[(components.Length + lanes - 1) / lanes * (_rows + 1)];
        for (int c = 0; c < _terms.Length / (_rows + 1) * lanes; c++)
        {
            Span<double> terms = FrameBatch.Lane(_terms, c % lanes)[(c / lanes * (_rows + 1) * lanes)..];
            terms[0] = c < components.Length ? Math.Log(components[c].Share) : LeastExponent;
            for (int row = 0; row < _rows && c < components.Length; row++)
            {
                terms[0] -= freedoms[row] * Math.Log(components[c].Scales[row]);
                terms[(row + 1) * lanes] = 1 - 1 / components[c].Scales[row];
            }
        }
    }

    /// <summary>The factors by which to multiply the rows of a factor drawn from the true law, and the likelihood ratio of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Choose(double selector, ReadOnlySpan<double> rowEnergies, out double weight)
    {
        int found = _cumulativeShares.AsSpan().BinarySearch(selector);
        ReadOnlySpan<double> amplitudes = _amplitudes.AsSpan(Math.Min(found < 0 ? ~found : found, _cumulativeShares.Length - 1) * _rows, _rows);
        Span<double> energies = stackalloc double[_rows];
        for (int row = 0; row < energies.Length; row++)
        {
            energies[row] = rowEnergies[row] * amplitudes[row] * amplitudes[row];
        }

        Vector<double> density = Vector<double>.Zero, floor = new(LeastExponent);
        for (int at = 0; at < _terms.Length;)
        {
            Vector<double> exponent = _terms[at++];
            foreach (double energy in energies)
            {
                exponent += _terms[at++] * energy;
            }

            // The true law alone gives e⁻² or so, so a term below e⁻⁴⁰ is lost in rounding.
            if (Vector.GreaterThanAny(exponent, new Vector<double>(-40)))
            {
                density += Vector.Exp(Vector.MaxNative(exponent, floor));
            }
        }

        weight = 1 / Vector.Sum(density);
        return amplitudes;
    }
}
