using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// The integer matrices that reduce a basis from the right.
/// A symmetric lattice is full of ties, which the last bits of its entries would decide, and maths libraries differ in
/// those. So every decision is made on a copy rounded to 30 bits, by operations that IEEE 754 fixes to the last bit.
/// </summary>
internal static class BasisChange
{
    /// <summary>The block size that pays for itself in a few searches.</summary>
    public const int UsualBlockSize = 20;

    /// <summary>
    /// For a basis that decoders search in for every frame. At m = 56 it saves them nine nodes in ten.
    /// </summary>
    public const int ThoroughBlockSize = 32;

    private const int KeptBits = 30;

    /// <summary>A change of basis with larger entries magnifies the rounding enough to be worth another pass.</summary>
    private const double HarmlessGrowth = 1 << 10;

    public static Matrix<double> Lll(Matrix<double> generator, double delta = TriangularReduction.StrongDelta)
    {
        Matrix<double> coarse = Coarse(generator), transform = Of(coarse, reduction => reduction.Lll(delta));
        return transform.ForAll(entry => Math.Abs(entry) < HarmlessGrowth) || coarse.Equals(generator)
            ? transform
            : transform * Of(Coarse(generator * transform), reduction => reduction.Lll(delta));
    }

    /// <summary>
    /// Block Korkine-Zolotarev reduction. Blocks above the usual size are reached in steps, which is faster.
    /// </summary>
    public static Matrix<double> Bkz(Matrix<double> generator, int blockSize = UsualBlockSize)
    {
        // Each pass starts from a fresh, accurate factor of a short basis.
        Matrix<double> transform = Lll(generator);
        for (int size = Math.Min(blockSize, UsualBlockSize); ; size = Math.Min(size + 4, blockSize))
        {
            transform *= Of(Coarse(generator * transform), reduction => reduction.Bkz(size));
            if (size == blockSize || size >= generator.ColumnCount)
            {
                return transform;
            }
        }
    }

    private static Matrix<double> Of(Matrix<double> generator, Action<TriangularReduction> reduce)
    {
        var reduction = new TriangularReduction(Tree.Of(Triangular.Decompose(generator).Factor));
        reduce(reduction);
        return reduction.Transform;
    }

    /// <summary>Rounds each column to its leading bits. Whole numbers below 2³⁰ stay as they are.</summary>
    private static Matrix<double> Coarse(Matrix<double> generator)
    {
        double[] entries = generator.ToColumnMajorArray();
        for (int start = 0; start < entries.Length; start += generator.RowCount)
        {
            Span<double> column = entries.AsSpan(start, generator.RowCount);
            double largest = double.Epsilon;
            foreach (double entry in column)
            {
                largest = Math.Max(largest, Math.Abs(entry));
            }

            // The two odd constants move the thresholds away from powers of two and halves, where entries often lie.
            int shift = KeptBits - Math.ILogB(largest * 1.0137);
            foreach (ref double entry in column)
            {
                entry = Math.ScaleB(Math.Floor(Math.ScaleB(entry, shift) + 0.4863), -shift);
            }
        }

        return Matrix<double>.Build.Dense(generator.RowCount, generator.ColumnCount, entries);
    }
}
