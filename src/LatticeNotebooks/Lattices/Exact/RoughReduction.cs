using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// Does the bulk of an exact reduction in doubles, hundreds of times faster. As in Lehmer's gcd, a change of basis is
/// found from the leading bits alone and applied to the whole integers. It stops where scales are too far apart.
/// </summary>
internal static class RoughReduction
{
    private const int LeadingBits = 34;
    private const long Prime = int.MaxValue;

    /// <summary>Another basis of the same lattice. Entries past the coordinates only follow the operations.</summary>
    public static BigInteger[][] Reduce(BigInteger[][] vectors, int coordinates, double delta, WorkBudget budget)
    {
        int count = vectors.Length;
        for (long before = long.MaxValue; ;)
        {
            long bits = Bits(vectors, coordinates);
            Matrix<double> leading = Leading(vectors, coordinates, LeadingBits);
            if (CheckedSearch.Suits(leading))
            {
                return Combine(vectors, BasisChange.Lll(leading, delta));
            }

            if (bits >= before)
            {
                return vectors;
            }

            // The identity keeps the columns independent, and keeps the change of basis from outgrowing the doubles.
            var tree = Tree.Of(Triangular.Decompose(leading.Stack(CreateMatrix.DenseIdentity<double>(count))).Factor);
            var reduction = new TriangularReduction(tree);
            double potential = Potential(tree);
            reduction.Lll(delta);

            // The swaps and the factorisation, and then the product of long integers.
            budget.Pay((potential - Potential(tree)) * 32 * count + count * count * (3.0 * coordinates + 500));
            budget.Pay((double)count * count * vectors[0].Length * (bits / 32 + 16));
            vectors = Combine(vectors, reduction.Transform);
            before = bits;
        }
    }

    /// <summary>
    /// The point target/denominator less a lattice point near it, so that doubles can hold what matters of a far
    /// target. Its units are those of <see cref="Leading"/> with no bits.
    /// </summary>
    public static double[] Remainder(BigInteger[][] vectors, BigInteger[] target, BigInteger denominator)
    {
        int coordinates = target.Length;
        var solver = Leading(vectors, coordinates, bits: 0).QR();
        BigInteger unit = denominator << (int)Bits(vectors, coordinates);
        BigInteger[] rest = [.. target];
        for (long before = long.MaxValue; Bits([rest], coordinates) is var bits && bits < before; before = bits)
        {
            int shift = (int)Math.Max(0, bits - unit.GetBitLength() - 60);
            var coefficients =
                solver.Solve(CreateVector.Dense(coordinates, i => Fraction.Quotient(rest[i], unit << shift)));
            BigInteger[] point =
                IntegerBasis.Sum(vectors, [.. coefficients.Select(entry => new BigInteger(Math.Round(entry)))]);
            IntegerBasis.AddMultiple(rest, point, -denominator << shift);
        }

        return Array.ConvertAll(rest, entry => Fraction.Quotient(entry, unit));
    }

    /// <summary>
    /// The vectors as columns, divided by the power of two that leaves the largest entry with so many bits.
    /// </summary>
    public static Matrix<double> Leading(BigInteger[][] vectors, int coordinates, int bits)
    {
        long shift = Bits(vectors, coordinates) - bits;
        BigInteger divisor = BigInteger.One << (int)Math.Max(shift, 0);
        return CreateMatrix.Dense(coordinates, vectors.Length,
            (row, column) => Math.ScaleB(Fraction.Quotient(vectors[column][row], divisor), (int)Math.Max(-shift, 0)));
    }

    /// <summary>The length of the longest coordinate.</summary>
    public static long Bits(BigInteger[][] vectors, int coordinates) =>
        vectors.Max(vector => vector.Take(coordinates).Max(entry => entry.GetBitLength()));

    /// <summary>Applies a change of basis that doubles found, unless rounding has made it leave the lattice.</summary>
    public static BigInteger[][] Combine(BigInteger[][] vectors, Matrix<double> transform) => IsUnimodular(transform)
        ? [.. transform.EnumerateColumns()
            .Select(column => IntegerBasis.Sum(vectors, [.. column.Select(entry => new BigInteger(entry))]))]
        : vectors;

    /// <summary>Falls with every swap of LLL, and so measures their number.</summary>
    private static double Potential(Tree tree) =>
        tree.Weights.Select((weight, i) => (tree.Size - i) * Math.Log(weight)).Sum();

    /// <summary>
    /// Whether the determinant is ±1 mod a large prime. Only an entry past 2⁵³ on the way can spoil a product of
    /// integer column operations, and the determinant is then as good as random.
    /// </summary>
    private static bool IsUnimodular(Matrix<double> transform)
    {
        if (!transform.ForAll(entry => Math.Abs(entry) < 1e15))
        {
            return false;
        }

        long[][] rows = [.. transform.ToRowArrays().Select(row => Array.ConvertAll(row, entry => (long)entry % Prime))];
        long determinant = 1;
        for (int k = 0; k < rows.Length; k++)
        {
            int pivot = Array.FindIndex(rows, k, row => row[k] != 0);
            if (pivot < 0)
            {
                return false;
            }

            (rows[k], rows[pivot]) = (rows[pivot], rows[k]);
            determinant = determinant * rows[k][k] % Prime;
            long inverse = (long)BigInteger.ModPow(rows[k][k], Prime - 2, Prime);
            foreach (long[] row in rows.AsSpan(k + 1))
            {
                long multiple = row[k] * inverse % Prime;
                for (int i = k; i < row.Length; i++)
                {
                    row[i] = (row[i] - multiple * rows[k][i]) % Prime;
                }
            }
        }

        return Math.Abs(determinant) is 1 or Prime - 1;
    }
}
