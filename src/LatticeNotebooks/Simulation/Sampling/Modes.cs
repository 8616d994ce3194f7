using System.Numerics;
using MathNet.Numerics;

namespace LatticeNotebooks;

/// <summary>
/// A Rayleigh channel as its modes: the min(M, N) nonzero eigenvalues of HᴴH, and directions that are uniform and independent of them.
/// Eigenvalues are held as gaps: gap 0 is the smallest, and gap i is eigenvalue i less eigenvalue i − 1. Any positive gaps are in order.
/// </summary>
internal sealed class Modes
{
    /// <summary>Narrower kernels would leave holes between them where there are many modes.</summary>
    private const int LargestShape = 4;

    private readonly int _transmitAntennas, _excess;
    private readonly double _logConstant;

    public Modes(int transmitAntennas, int receiveAntennas)
    {
        (_transmitAntennas, _excess, Count) = (transmitAntennas, Math.Abs(transmitAntennas - receiveAntennas), Math.Min(transmitAntennas, receiveAntennas));
        ReceiveAntennas = receiveAntennas;
        Shapes = [.. Enumerable.Range(0, Count).Select(i => i == 0 ? _excess + 1 : Math.Min(2 * i + 1, LargestShape))];
        _logConstant = Enumerable.Range(0, Count).Sum(i => SpecialFunctions.FactorialLn(i) + SpecialFunctions.FactorialLn(_excess + i) - SpecialFunctions.GammaLn(Shapes[i]));
    }

    public int Count { get; }

    public int ReceiveAntennas { get; }

    /// <summary>A fade draws each gap from a Gamma law of this shape, which near zero falls about as the true density does.</summary>
    public int[] Shapes { get; }

    /// <summary>Roughly the size of mode i when nothing is faded.</summary>
    public double Typical(int mode) => _excess + 2 * mode + 1;

    /// <summary>The gaps of a channel of <see cref="Count"/> rows. Its rows are rotated until they are orthogonal, which no receiver can notice.</summary>
    public void Gaps(Span<Complex> channel, Span<double> gaps)
    {
        Span<double> eigenvalues = stackalloc double[_transmitAntennas];
        Spectrum.Eigenvalues(channel, eigenvalues);
        eigenvalues = eigenvalues[^Count..];
        for (int i = 0; i < Count; i++)
        {
            gaps[i] = Math.Max(eigenvalues[i] - (i == 0 ? 0 : eigenvalues[i - 1]), double.Epsilon);
        }
    }

    /// <summary>ln(∏ gap^(shape − 1)/Γ(shape)), which every fade's density has, less the logarithm of Wishart's density.</summary>
    public double LogCommonRatio(ReadOnlySpan<double> gaps)
    {
        double sum = _logConstant, eigenvalue = 0;
        for (int i = 0; i < gaps.Length; i++)
        {
            eigenvalue += gaps[i];
            sum += eigenvalue;

            // Of the smallest mode's density only the exponential is left.
            if (i > 0)
            {
                sum += (Shapes[i] - 3) * Math.Log(gaps[i]) - _excess * Math.Log(eigenvalue);
            }

            double distance = gaps[i];
            for (int below = i - 1; below > 0; below--)
            {
                sum -= 2 * Math.Log(distance += gaps[below]);
            }
        }

        return sum;
    }
}
