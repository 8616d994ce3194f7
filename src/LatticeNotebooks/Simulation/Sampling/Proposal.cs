using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// An importance-sampling law for the triangular factor U of a Rayleigh channel: a mixture of the true law, of fades, which scale U's rows,
/// and of <see cref="Tilt"/>s. Row i has N + M − 2i − 1 complex degrees of freedom, so a fade's likelihood ratio needs only the row energies.
/// </summary>
internal sealed class Proposal
{
    /// <summary>The share of frames drawn from the true law, which bounds every weight by its inverse.</summary>
    public const double DefensiveShare = 0.125;

    private readonly int _rows, _columns, _fades;
    private readonly double[] _cumulativeShares;
    private readonly double[] _amplitudes;
    private readonly Tilt[] _tilts;
    private readonly ExponentialSum _fadeDensity, _tiltDensity;

    /// <param name="transmitAntennas">M.</param>
    /// <param name="receiveAntennas">N.</param>
    /// <param name="fades">Relative shares, and the factor by which each fade scales each row's energy.</param>
    /// <param name="tilts">Shares on the same scale.</param>
    public Proposal(int transmitAntennas, int receiveAntennas, IReadOnlyList<(double Share, double[] Scales)> fades, IReadOnlyList<(double Share, Tilt Tilt)> tilts)
    {
        int[] freedoms = Freedoms(transmitAntennas, receiveAntennas);
        double unit = (1 - DefensiveShare) / (fades.Sum(fade => fade.Share) + tilts.Sum(tilt => tilt.Share)), total = 0;
        fades = [(DefensiveShare / unit, [.. freedoms.Select(_ => 1.0)]), .. fades];
        (_rows, _columns, _fades) = (freedoms.Length, transmitAntennas, fades.Count);
        _cumulativeShares = [.. fades.Select(fade => fade.Share).Concat(tilts.Select(tilt => tilt.Share)).Select(share => total += share * unit)];
        _amplitudes = [.. fades.SelectMany(fade => fade.Scales.Select(Math.Sqrt))];
        _tilts = [.. tilts.Select(tilt => tilt.Tilt)];
        _fadeDensity = new([.. fades.Select(fade => (
            Math.Log(fade.Share * unit) - freedoms.Zip(fade.Scales, (freedom, scale) => freedom * Math.Log(scale)).Sum(),
            fade.Scales.Select(scale => 1 - 1 / scale).ToArray()))]);
        _tiltDensity = new([.. tilts.Select(tilt => (Math.Log(tilt.Share * unit) + receiveAntennas * tilt.Tilt.LogDeterminant, tilt.Tilt.Slopes))]);
    }

    /// <summary>The complex degrees of freedom of each row of U.</summary>
    public static int[] Freedoms(int transmitAntennas, int receiveAntennas) =>
        [.. Enumerable.Range(0, Math.Min(transmitAntennas, receiveAntennas)).Select(row => transmitAntennas + receiveAntennas - 2 * row - 1)];

    /// <summary>Turns a factor drawn from the true law into one drawn from this law, in place, and returns its likelihood ratio.</summary>
    /// <param name="selector">A uniform number that picks the component.</param>
    /// <param name="factor">U, row after row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(double selector, Span<Complex> factor)
    {
        int found = _cumulativeShares.AsSpan().BinarySearch(selector);
        int component = Math.Min(found < 0 ? ~found : found, _cumulativeShares.Length - 1);
        Span<double> energies = stackalloc double[_rows];
        for (int row = 0; row < _rows; row++)
        {
            Span<Complex> entries = factor.Slice(row * _columns, _columns);
            if (component >= _fades)
            {
                _tilts[component - _fades].Apply(entries);
            }
            else
            {
                foreach (ref Complex entry in entries)
                {
                    entry *= _amplitudes[component * _rows + row];
                }
            }

            energies[row] = Dense.Energy(entries);
        }

        double density = _fadeDensity.At(energies);
        if (_tilts.Length > 0)
        {
            Span<double> gram = stackalloc double[_columns * _columns];
            Tilt.Features(factor, _columns, gram);
            density += _tiltDensity.At(gram);
        }

        return 1 / density;
    }
}
