using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace LatticeNotebooks;

/// <summary>
/// A Rayleigh channel as its modes: the min(M, N) nonzero eigenvalues of HᴴH, and directions that are uniform and
/// independent of them. No receiver can tell H from another matrix with the same HᴴH, so a channel here has one row for
/// each mode. Eigenvalues are held as gaps: gap 0 is the smallest, and gap i is eigenvalue i less eigenvalue i − 1.
/// </summary>
internal sealed class Modes
{
    /// <summary>Narrower kernels would leave holes between them where there are many modes.</summary>
    private const int LargestShape = 4;

    private readonly int _excess;
    private readonly double _logConstant;

    public Modes(int transmitAntennas, int receiveAntennas)
    {
        (TransmitAntennas, ReceiveAntennas) = (transmitAntennas, receiveAntennas);
        (_excess, Count) = (Math.Abs(transmitAntennas - receiveAntennas), Math.Min(transmitAntennas, receiveAntennas));
        Shapes = [.. Enumerable.Range(0, Count).Select(i => i == 0 ? _excess + 1 : Math.Min(2 * i + 1, LargestShape))];
        _logConstant = Enumerable.Range(0, Count).Sum(i =>
            SpecialFunctions.FactorialLn(i)
                + SpecialFunctions.FactorialLn(_excess + i) - SpecialFunctions.GammaLn(Shapes[i]));
    }

    public int Count { get; }

    public int TransmitAntennas { get; }

    public int ReceiveAntennas { get; }

    /// <summary>
    /// A fade draws each gap from a Gamma law of this shape, which near zero falls as the true density does.
    /// </summary>
    public int[] Shapes { get; }

    /// <summary>The energy of so many CN(0, 1) variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Gamma(ref RandomStream random, int shape)
    {
        Span<double> parts = stackalloc double[2 * shape];
        Ziggurat.Fill(ref random, parts);
        return Dense.Dot(parts, parts);
    }

    /// <summary>Roughly the size of mode i when nothing is faded.</summary>
    public double Typical(int mode) => _excess + 2 * mode + 1;

    /// <summary>A channel of the true law, as Bartlett's triangular factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawTrue(ref RandomStream random, Span<Complex> channel)
    {
        for (int mode = 0; mode < Count; mode++)
        {
            Span<Complex> row = Row(channel, mode);
            row[..mode].Clear();
            row[mode] = Math.Sqrt(Gamma(ref random, ReceiveAntennas - mode));
            Channel.DrawGaussians(ref random, row[(mode + 1)..]);
        }
    }

    /// <summary>Orthonormal rows in uniform directions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawDirections(ref RandomStream random, Span<Complex> rows)
    {
        Channel.DrawGaussians(ref random, rows);
        for (int mode = 0; mode * TransmitAntennas < rows.Length; mode++)
        {
            Span<Complex> row = Row(rows, mode);
            for (int earlier = 0; earlier < mode; earlier++)
            {
                Span<Complex> other = Row(rows, earlier);
                Complex overlap = 0;
                for (int i = 0; i < row.Length; i++)
                {
                    overlap += Complex.Conjugate(other[i]) * row[i];
                }

                for (int i = 0; i < row.Length; i++)
                {
                    row[i] -= overlap * other[i];
                }
            }

            Scale(row, 1 / Math.Sqrt(Dense.Energy(row)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<Complex> entries, double factor)
    {
        foreach (ref Complex entry in entries)
        {
            entry *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex> Row(Span<Complex> channel, int mode) =>
        channel.Slice(mode * TransmitAntennas, TransmitAntennas);

    /// <summary>Rotates a channel's rows until they are orthogonal, and so are its modes.</summary>
    public void Orthogonalise(Span<Complex> channel) =>
        Spectrum.Eigenvalues(channel, stackalloc double[TransmitAntennas]);

    /// <summary>
    /// ln(∏ gap^(shape − 1)/Γ(shape)), which every fade's density has, less the logarithm of Wishart's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogCommonRatio(ReadOnlySpan<double> gaps)
    {
        // Of the smallest mode's density only the exponential is left.
        double eigenvalue = gaps[0], sum = _logConstant + eigenvalue;
        for (int i = 1; i < gaps.Length; i++)
        {
            sum += eigenvalue += gaps[i];
            sum += Shapes[i] == 3 ? 0 : (Shapes[i] - 3) * Math.Log(gaps[i]);
            sum -= _excess == 0 ? 0 : _excess * Math.Log(eigenvalue);
            double distance = gaps[i];
            for (int below = i - 1; below > 0; below--)
            {
                sum -= 2 * Math.Log(distance += gaps[below]);
            }
        }

        return sum;
    }
}
