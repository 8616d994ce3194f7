using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// The filter of a batch. Householder's reflections take [αI, 0; √ρH, Y] to [B, F·Y] with B upper triangular, a column
/// of H at a time. They never square H, and need no rank.
/// </summary>
/// <param name="batch">The frames.</param>
/// <param name="length">T, or 0 to find B alone.</param>
/// <param name="regulariser">α; 0 for the naive front end.</param>
internal sealed class BatchFilter(ReceivedBatch batch, int length, double regulariser)
{
    /// <summary>A column with less energy is taken for zero, since the inverse could overflow.</summary>
    private const double Negligible = 1e-300;

    // What is left of [√ρH, Y] in one block, column after column.
    private readonly Vector<double>[] _rest =
        new Vector<double>[2 * batch.Rows * (batch.Antennas + length / batch.Blocks)];

    public double Regulariser => regulariser;

    /// <summary>For each block, the M rows of [B, F·Y] as complex numbers. B's diagonal is real.</summary>
    public Vector<double>[] Rows { get; } =
        new Vector<double>[2 * batch.Antennas * (batch.Blocks * batch.Antennas + length)];

    /// <summary>The geometric mean over the blocks of det BᴴB, which is 2^R_LAST when α = 1.</summary>
    public Vector<double> Determinant { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        if (batch.Blocks == 1)
        {
            Determinant = Run(0);
            return;
        }

        Vector<double> logarithm = Vector<double>.Zero;
        for (int block = 0; block < batch.Blocks; block++)
        {
            logarithm += Vector.Log(Run(block));
        }

        Determinant = Vector.Exp(logarithm / batch.Blocks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe Vector<double> Run(int block)
    {
        nint antennas = batch.Antennas, uses = length / batch.Blocks, width = 2 * (antennas + uses);
        nint height = 2 * batch.Rows;
        fixed (Vector<double>* all = Rows, rest = _rest, channels = batch.Channel, signals = batch.Received)
        {
            Transpose(channels + block * height * antennas, 2 * antennas, antennas, height, rest);
            Transpose(signals + block * 2 * uses, 2 * length, uses, height, rest + antennas * height);
            Vector<double> determinant = Vector<double>.One;
            for (nint i = 0; i < antennas; i++)
            {
                Vector<double>* row = all + (block * antennas + i) * width;
                determinant *= Reflect(rest + i * height, height, row + 2 * i, row + width);
            }

            return determinant;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Transpose(
        Vector<double>* from, nint stride, nint columns, nint height, Vector<double>* to)
    {
        for (Vector<double>* top = from; top < from + 2 * columns; top += 2)
        {
            for (Vector<double>* at = top, end = to + height; to < end; at += stride, to += 2)
            {
                (to[0], to[1]) = (at[0], at[1]);
            }
        }
    }

    /// <summary>
    /// Folds a column into the α above it, and writes that row from its diagonal entry on. Returns the entry's square.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Vector<double> Reflect(Vector<double>* mirror, nint height, Vector<double>* row, Vector<double>* end)
    {
        Vector<double> alpha = new(regulariser), energy = alpha * alpha, rest = Vector<double>.Zero;
        for (nint i = 0; i < height; i += 2)
        {
            energy = Vector.FusedMultiplyAdd(mirror[i], mirror[i], energy);
            rest = Vector.FusedMultiplyAdd(mirror[i + 1], mirror[i + 1], rest);
        }

        Vector<double> size = row[0] = Vector.SquareRoot(energy += rest);
        Vector<double> strength = Vector.ConditionalSelect(
            Vector.GreaterThan(energy, new Vector<double>(Negligible)),
            Vector<double>.One / Vector.FusedMultiplyAdd(size, alpha, energy),
            Vector<double>.Zero);
        Vector<double> inverse = strength * (size + alpha);
        for (Vector<double>* column = mirror + height; (row += 2) < end; column += height)
        {
            Vector<double> real = Vector<double>.Zero, imaginary = real, moreReal = real, lessImaginary = real;
            for (nint i = 0; i < height; i += 2)
            {
                real = Vector.FusedMultiplyAdd(mirror[i], column[i], real);
                moreReal = Vector.FusedMultiplyAdd(mirror[i + 1], column[i + 1], moreReal);
                imaginary = Vector.FusedMultiplyAdd(mirror[i], column[i + 1], imaginary);
                lessImaginary = Vector.FusedMultiplyAdd(mirror[i + 1], column[i], lessImaginary);
            }

            (real, imaginary) = (real + moreReal, imaginary - lessImaginary);
            (row[0], row[1]) = (real * inverse, imaginary * inverse);
            (real, imaginary) = (-real * strength, imaginary * strength);
            Vector<double> opposite = -imaginary;
            for (nint i = 0; i < height; i += 2)
            {
                Vector<double> a = mirror[i], b = mirror[i + 1];
                column[i] = Vector.FusedMultiplyAdd(a, real, Vector.FusedMultiplyAdd(b, imaginary, column[i]));
                column[i + 1] = Vector.FusedMultiplyAdd(b, real, Vector.FusedMultiplyAdd(a, opposite, column[i + 1]));
            }
        }

        return energy;
    }
}
