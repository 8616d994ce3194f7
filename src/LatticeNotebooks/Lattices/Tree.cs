using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// The triangular problem min |t − R·z|² in the form that searches use: Σₖ wₖ·(zₖ − cₖ)², where wₖ = Rₖₖ²
/// and the centre cₖ = tₖ/Rₖₖ − Σⱼ μₖⱼ·zⱼ depends only on the levels j above k, with μₖⱼ = Rₖⱼ/Rₖₖ.
/// </summary>
internal sealed class Tree
{
    public Tree(int size)
    {
        Size = size;
        Stride = StrideOf(size);
        Columns = new double[(size + 1) * Stride];
        Weights = new double[size];
    }

    public int Size { get; }

    /// <summary>The length of a stored column: a whole number of pairs of vectors.</summary>
    public int Stride { get; }

    /// <summary>μ above the diagonal, column after column, and then tₖ/Rₖₖ as one more column.</summary>
    public double[] Columns { get; }

    public double[] Weights { get; }

    /// <summary>tₖ/Rₖₖ: the centres when every level above is zero.</summary>
    public Span<double> Offsets => Columns.AsSpan(Size * Stride, Size);

    /// <summary>Room for <see cref="Choose"/>: row k has the centres up to level k, given those above.</summary>
    public static double[] NewCentres(int size) => new double[size * StrideOf(size)];

    /// <summary>The tree of an upper triangular factor with no zero on its diagonal, aimed at the origin.</summary>
    public static Tree Of(MathNet.Numerics.LinearAlgebra.Matrix<double> factor)
    {
        var tree = new Tree(factor.ColumnCount);
        for (int row = 0; row < tree.Size; row++)
        {
            tree.Weights[row] = factor[row, row] * factor[row, row];
            for (int column = row + 1; column < tree.Size; column++)
            {
                tree.Slope(row, column) = factor[row, column] / factor[row, row];
            }
        }

        return tree;
    }

    /// <summary>The integer after <paramref name="value"/> in Schnorr-Euchner order: by distance from the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NextAround(double centre, double value)
    {
        double nearest = Math.Round(centre);
        double side = Math.CopySign(1, centre - nearest);
        double offset = value - nearest;
        return offset * side > 0 ? nearest - offset : nearest - offset + side;
    }

    /// <summary>
    /// Makes the row of centres below a level from that level's row and a choice. Returns the next centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe double Choose(double* centres, double* columns, nint stride, nint level, double value)
    {
        double* from = centres + level * stride, slopes = columns + level * stride;
        var chosen = new Vector<double>(value);
        nint i = 0;
        do
        {
            // Two at a time, so that in a small tree the loop's end is easy to predict.
            nint next = i + Lanes.Count;
            (Vector.Load(from + i) - Vector.Load(slopes + i) * chosen).Store(from - stride + i);
            (Vector.Load(from + next) - Vector.Load(slopes + next) * chosen).Store(from - stride + next);
        }
        while ((i += 2 * Lanes.Count) < level);

        return from[level - 1] - slopes[level - 1] * value;
    }

    /// <summary>μ at a row above the diagonal.</summary>
    public ref double Slope(int row, int column) => ref Columns[column * Stride + row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Centre(int level, ReadOnlySpan<double> point)
    {
        double[] columns = Columns;
        int stride = Stride, at = Size * stride + level;
        double centre = columns[at];
        for (int above = Size - 1; above > level; above--)
        {
            at -= stride;
            centre -= columns[at] * point[above];
        }

        return centre;
    }

    public double SquaredDistance(ReadOnlySpan<double> point)
    {
        double distance = 0;
        for (int level = Size - 1; level >= 0; level--)
        {
            double miss = point[level] - Centre(level, point);
            distance += Weights[level] * miss * miss;
        }

        return distance;
    }

    /// <summary>Aims at the point of space with these real coordinates in the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AimAt(ReadOnlySpan<double> coordinates)
    {
        Span<double> offsets = Offsets;
        for (int column = 0; column < offsets.Length; column++)
        {
            double coordinate = offsets[column] = coordinates[column];
            ReadOnlySpan<double> slopes = Columns.AsSpan(column * Stride, column);
            for (int row = 0; row < slopes.Length; row++)
            {
                offsets[row] += slopes[row] * coordinate;
            }
        }
    }

    /// <summary>The natural logarithm of the lattice's volume.</summary>
    public double LogVolume()
    {
        double sum = 0;
        foreach (double weight in Weights)
        {
            sum += Math.Log(weight);
        }

        return sum / 2;
    }

    public void CopyTo(Tree other)
    {
        Columns.AsSpan().CopyTo(other.Columns);
        Weights.AsSpan().CopyTo(other.Weights);
    }

    /// <summary>The projected lattice of some consecutive levels, aimed at the origin.</summary>
    public Tree Block(int first, int count)
    {
        var block = new Tree(count);
        Weights.AsSpan(first, count).CopyTo(block.Weights);
        for (int column = 0; column < count; column++)
        {
            Columns.AsSpan((first + column) * Stride + first, column).CopyTo(block.Columns.AsSpan(column * block.Stride));
        }

        return block;
    }

    private static int StrideOf(int size) => (size + 2 * Lanes.Count - 1) & -(2 * Lanes.Count);
}
