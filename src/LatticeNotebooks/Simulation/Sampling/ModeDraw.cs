using System.Numerics;

namespace LatticeNotebooks;

/// <summary>The random numbers from which any <see cref="Proposal"/> makes one frame's channel, so that every SNR of a sweep shares them.</summary>
internal sealed class ModeDraw(int transmitAntennas, int receiveAntennas)
{
    private readonly Modes _modes = new(transmitAntennas, receiveAntennas);
    private readonly Complex[] _scratch = new Complex[transmitAntennas + receiveAntennas];

    /// <summary>The unit direction of each mode as a row, from the weakest up.</summary>
    public Complex[] Directions { get; } = new Complex[Math.Min(transmitAntennas, receiveAntennas) * transmitAntennas];

    /// <summary>The gaps of a channel from the true law.</summary>
    public double[] TrueGaps { get; } = new double[Math.Min(transmitAntennas, receiveAntennas)];

    /// <summary>For each gap, a Gamma variable of its shape and with mean 1.</summary>
    public double[] Jitter { get; } = new double[Math.Min(transmitAntennas, receiveAntennas)];

    /// <summary>A uniform number that picks the proposal's component.</summary>
    public double Selector { get; private set; }

    public void Draw(ref RandomStream random)
    {
        Selector = random.NextUniform();
        Span<Complex> factor = stackalloc Complex[Directions.Length];
        Span<double> energies = stackalloc double[_modes.Count];
        Span<int> order = stackalloc int[_modes.Count];

        // Bartlett's triangular factor of H: CN(0, 1) above the diagonal, and on it the length of N − i such variables.
        for (int row = 0; row < _modes.Count; row++)
        {
            factor[row * transmitAntennas + row] = Math.Sqrt(Gamma(ref random, receiveAntennas - row));
            Channel.DrawGaussians(ref random, Row(factor, row)[(row + 1)..]);
            Jitter[row] = Gamma(ref random, _modes.Shapes[row]) / _modes.Shapes[row];
        }

        _modes.Gaps(factor, TrueGaps);
        for (int row = 0; row < _modes.Count; row++)
        {
            (energies[row], order[row]) = (Dense.Energy(Row(factor, row)), row);
        }

        energies.Sort(order);
        for (int at = 0; at < Directions.Length; at++)
        {
            (int mode, int antenna) = Math.DivRem(at, transmitAntennas);
            Directions[at] = factor[order[mode] * transmitAntennas + antenna] / Math.Sqrt(energies[mode]);
        }
    }

    private Span<Complex> Row(Span<Complex> matrix, int row) => matrix.Slice(row * transmitAntennas, transmitAntennas);

    private double Gamma(ref RandomStream random, int shape)
    {
        Span<Complex> terms = _scratch.AsSpan(0, shape);
        Channel.DrawGaussians(ref random, terms);
        return Dense.Energy(terms);
    }
}
