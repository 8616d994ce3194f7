using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// Reduces a <see cref="Tree"/> in place, target included, and records the change of basis.
/// It never forms a Gram matrix, so a nearly singular channel keeps its digits.
/// </summary>
internal sealed class TriangularReduction(Tree tree)
{
    /// <summary>Lovász's constant for a receiver that reduces each channel.</summary>
    public const double QuickDelta = 0.75;

    /// <summary>Lovász's constant for a basis that is reduced once.</summary>
    public const double StrongDelta = 0.99;

    private const int MostTours = 16;

    private readonly int _size = tree.Size, _stride = tree.Stride;

    // The new basis vectors' coefficients in the old basis, laid out like the tree's columns.
    private readonly double[] _transform = new double[tree.Size * tree.Stride];

    // Zeros around a one, from which the diagonal that the tree leaves out is read as a whole vector.
    private readonly double[] _unit = [.. new double[tree.Stride], 1, .. new double[tree.Stride]];

    /// <summary>A copy of the integer matrix that takes the old basis to the new one, from the right.</summary>
    public MathNet.Numerics.LinearAlgebra.Matrix<double> Transform =>
        MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(_stride, _size, _transform).SubMatrix(0, _size, 0, _size);

    /// <summary>LLL-reduces the tree as it stands now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lll(double delta)
    {
        Array.Clear(_transform);
        for (int i = 0; i < _size; i++)
        {
            _transform[i * _stride + i] = 1;
        }

        ContinueLll(delta);
    }

    /// <summary>Block Korkine-Zolotarev reduction: slower than LLL, and every later search is faster for it.</summary>
    public void Bkz(int blockSize)
    {
        Lll(StrongDelta);
        var enumerator = new Enumerator(blockSize);
        Supervisor supervisor = Supervisor.Current;
        string activity = FormattableString.Invariant($"Reducing a basis in blocks of {blockSize}");
        bool changed = true;
        for (int tour = 0; tour < MostTours && changed; tour++)
        {
            changed = false;
            for (int first = 0; first < _size - 1; first++)
            {
                supervisor.Step(activity, (tour + (double)first / _size) / MostTours);
                var shortest = new double[Math.Min(blockSize, _size - first)];
                if (enumerator.Shortest(tree.Block(first, shortest.Length), shortest) < StrongDelta * tree.Weights[first])
                {
                    MoveToFront(first, shortest);
                    ContinueLll(StrongDelta);
                    changed = true;
                }
            }
        }
    }

    /// <summary>Converts coefficients in the reduced basis to those in the original one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToOriginal(ReadOnlySpan<double> reduced, Span<double> original)
    {
        Span<double> padded = stackalloc double[_stride];
        Dense.Multiply(_transform, reduced, padded);
        padded[..original.Length].CopyTo(original);
    }

    /// <summary>Exchanges a basis vector with the one before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void SwapWithPrevious(int k)
    {
        fixed (double* columns = tree.Columns, weights = tree.Weights, transform = _transform, unit = &_unit[_stride])
        {
            new Basis(columns, weights, transform, unit, _size, _stride).SwapWithPrevious(k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void ContinueLll(double delta)
    {
        fixed (double* columns = tree.Columns, weights = tree.Weights, transform = _transform, unit = &_unit[_stride])
        {
            var basis = new Basis(columns, weights, transform, unit, _size, _stride);
            for (nint k = 1, size = _size; k < size;)
            {
                basis.SizeReduce(k, k - 1);
                double slope = basis.Slope(k - 1, k);
                if (weights[k] < (delta - slope * slope) * weights[k - 1])
                {
                    basis.SwapWithPrevious(k);
                    k -= k > 1 ? 1 : 0;
                    continue;
                }

                for (nint earlier = k - 2; earlier >= 0; earlier--)
                {
                    basis.SizeReduce(k, earlier);
                }

                k++;
            }
        }
    }

    /// <summary>Makes a primitive combination of consecutive vectors the first of them, by Euclid's algorithm on neighbours.</summary>
    private unsafe void MoveToFront(int first, double[] coefficients)
    {
        fixed (double* columns = tree.Columns, weights = tree.Weights, transform = _transform, unit = &_unit[_stride])
        {
            var basis = new Basis(columns, weights, transform, unit, _size, _stride);
            for (int i = coefficients.Length - 1; i > 0; i--)
            {
                while (coefficients[i] != 0)
                {
                    double quotient = Math.Round(coefficients[i - 1] / coefficients[i]);
                    basis.Subtract(first + i, first + i - 1, -quotient);
                    basis.SwapWithPrevious(first + i);
                    (coefficients[i - 1], coefficients[i]) =
                        (coefficients[i], coefficients[i - 1] - quotient * coefficients[i]);
                }
            }
        }
    }

    /// <summary>The steps of a reduction, on whole vectors: a column is zero from its diagonal down.</summary>
    private readonly unsafe struct Basis(
        double* columns, double* weights, double* transform, double* unit, nint size, nint stride)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Slope(nint row, nint column) => columns[column * stride + row];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void SizeReduce(nint column, nint earlier)
        {
            double slope = Slope(earlier, column);
            if (Math.Abs(slope) > 0.5)
            {
                Subtract(column, earlier, Math.Round(slope));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Subtract(nint column, nint earlier, double multiple)
        {
            var times = new Vector<double>(multiple);
            for (nint i = 0, to = column * stride, from = earlier * stride; i < size; i += Lanes.Count)
            {
                Vector<double> other = Vector.Load(columns + from + i) + Vector.Load(unit - earlier + i);
                (Vector.Load(columns + to + i) - other * times).Store(columns + to + i);
                (Vector.Load(transform + to + i) - Vector.Load(transform + from + i) * times).Store(transform + to + i);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void SwapWithPrevious(nint k)
        {
            double slope = Slope(k - 1, k), front = weights[k] + slope * slope * weights[k - 1];
            double share = weights[k - 1] / front, newSlope = slope * share;
            weights[k] *= share;
            weights[k - 1] = front;
            for (nint i = 0, later = k * stride, earlier = later - stride; i < size; i += Lanes.Count)
            {
                Vector<double> one = Vector.Load(unit - (k - 1) + i), kept = Vector.Load(columns + earlier + i);
                (Vector.Load(columns + later + i) - one * slope).Store(columns + earlier + i);
                (kept + one * newSlope).Store(columns + later + i);
                kept = Vector.Load(transform + earlier + i);
                Vector.Load(transform + later + i).Store(transform + earlier + i);
                kept.Store(transform + later + i);
            }

            // The last of these columns is the target.
            for (double* at = columns + (k + 1) * stride + k; at < columns + (size + 1) * stride; at += stride)
            {
                double lower = at[0], mixed = at[0] = at[-1] - slope * lower;
                at[-1] = lower + newSlope * mixed;
            }
        }
    }
}
