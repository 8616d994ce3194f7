using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>The classical lattices, at their usual scales.</summary>
public static class NamedLattice
{
    /// <summary>A₂, the hexagonal lattice, with minimum distance 1.</summary>
    public static Lattice A2 => new(Matrix<double>.Build.DenseOfColumnArrays([1, 0], [0.5, Math.Sqrt(3) / 2]));

    /// <summary>E₈: D₈ together with its shift by (½, …, ½). Its volume is 1 and its minimum distance √2.</summary>
    public static Lattice E8
    {
        get
        {
            var generator = D(8).Generator;
            generator.SetColumn(7, [.. Enumerable.Repeat(0.5, 8)]);
            return new(generator);
        }
    }

    /// <summary>The Leech lattice Λ₂₄, with volume 1 and minimum distance 2.</summary>
    public static Lattice Leech
    {
        get
        {
            // Scaled by √8, it is spanned by (1, …, 1, −3), twice the extended Golay code and four times D₂₄.
            // The Golay code is cyclic with 1 + x² + x⁴ + x⁵ + x⁶ + x¹⁰ + x¹¹, whose shifts make the generator triangular.
            int[] powers = [0, 2, 4, 5, 6, 10, 11];
            var generator = Matrix<double>.Build.Dense(24, 24, (row, column) => column switch
            {
                0 => row == 23 ? -3 : 1,
                < 12 => row == 23 || powers.Contains(row - column) ? 2 : 0,
                < 23 => row == 23 || row == column ? 4 : 0,
                _ => row == 23 ? 8 : 0,
            });
            return new(generator / Math.Sqrt(8));
        }
    }

    /// <summary>Zⁿ, the points with integer coordinates.</summary>
    public static Lattice Z(int dimension) => new(Matrix<double>.Build.DenseIdentity(Require.InRange(dimension, 1, Limits.Dimension)));

    /// <summary>Dₙ, the checkerboard lattice: the integer points whose coordinates have an even sum.</summary>
    public static Lattice D(int dimension)
    {
        Require.InRange(dimension, 2, Limits.Dimension);
        return new(Matrix<double>.Build.Dense(dimension, dimension, (row, column) => row == column ? (row == 0 ? 2 : 1) : row == column - 1 ? -1 : 0));
    }

    /// <summary>The Barnes-Wall lattice in n dimensions, in integers, with minimum distance √(n/2). At 4 and 8 it is similar to D₄ and E₈.</summary>
    /// <param name="dimension">n, a power of two.</param>
    public static Lattice BarnesWall(int dimension = 16)
    {
        Require.That(dimension >= 2 && dimension <= Limits.Dimension && int.IsPow2(dimension), nameof(dimension),
            $"must be a power of two from 2 to {Limits.Dimension}, but is {dimension}.");

        // Over the Gaussian integers, each doubling takes the points (u, u + (1 + i)·v).
        var doubling = Matrix<Complex>.Build.DenseOfArray(new Complex[,] { { 1, 0 }, { 1, new(1, 1) } });
        var complex = Matrix<Complex>.Build.DenseIdentity(1);
        while (2 * complex.RowCount < dimension)
        {
            complex = doubling.KroneckerProduct(complex);
        }

        var (re, im) = (complex.Map(z => z.Real), complex.Map(z => z.Imaginary));
        return new(re.Append(-im).Stack(im.Append(re)));
    }
}
