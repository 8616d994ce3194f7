using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>Told of what an enumeration finds. A struct, so that the calls are compiled into the loop.</summary>
internal interface IEnumerationVisitor
{
    /// <summary>A whole point inside the radius. Returns the squared radius to go on with.</summary>
    double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius);
}

/// <summary>
/// Depth-first Schnorr-Euchner enumeration inside a radius, on reused memory. One for each thread.
/// Only leaves can tell in what order the nodes came, so a subtree with none is left to a <see cref="WideWalk"/>.
/// </summary>
internal sealed class Enumerator(int size)
{
    /// <summary>What <see cref="Enumerate"/> returns when it reaches its limit.</summary>
    public const long Exhausted = -1;

    /// <summary>After so many nodes with no leaf, the next subtree is likely to have none either.</summary>
    private const long Barren = 64;

    private readonly double[] _centres = new double[(size + 1) * (size + Vector<double>.Count)];
    private readonly double[] _point = new double[size];
    private readonly Level[] _levels = new Level[size];
    private WideWalk? _walk;

    /// <summary>If set, it is told of every node in order: the choices from its level up, and its distance.</summary>
    public Action<ReadOnlySpan<double>, double>? Watcher { get; set; }

    /// <summary>Writes the exact closest point and returns its squared distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Closest(Tree tree, Span<double> point)
    {
        var visitor = new Nearest(point);
        if (Enumerate(tree, double.PositiveInfinity, SearchForecast.TrialNodes, ref visitor) == Exhausted)
        {
            SearchForecast.RequireFeasible(tree, visitor.SquaredDistance);
            Enumerate(tree, visitor.SquaredDistance, long.MaxValue, ref visitor, Supervisor.Current.Cancellation);
        }

        return visitor.SquaredDistance;
    }

    /// <summary>Writes a shortest nonzero point of a tree aimed at the origin and returns its squared length.</summary>
    public double Shortest(Tree tree, Span<double> point)
    {
        point.Clear();
        point[0] = 1;
        var visitor = new Shorter(point, tree.Weights[0]);
        if (Enumerate(tree, visitor.SquaredLength, SearchForecast.TrialNodes, ref visitor) == Exhausted)
        {
            SearchForecast.RequireFeasible(tree, visitor.SquaredLength);
            Enumerate(tree, visitor.SquaredLength, long.MaxValue, ref visitor, Supervisor.Current.Cancellation);
        }

        return visitor.SquaredLength;
    }

    /// <summary>Visits every node strictly inside the radius. Returns their number, or <see cref="Exhausted"/> if there are more than the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe long Enumerate<TVisitor>(
        Tree tree, double squaredRadius, long nodeLimit, ref TVisitor visitor, CancellationToken cancellation = default)
        where TVisitor : struct, IEnumerationVisitor, allows ref struct
    {
        int top = tree.Size - 1;
        nint stride = tree.Stride;
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(top, size);
        fixed (double* columns = tree.Columns, weights = tree.Weights, centres = _centres, point = _point)
        fixed (Level* levels = _levels)
        {
            // Row k of the centres holds the partial sums of all levels up to k, given the choices above k.
            tree.Offsets.CopyTo(new Span<double>(centres + top * stride, top + 1));
            var path = new ReadOnlySpan<double>(point, top + 1);
            nint k = top;
            long nodes = 0, patience = Watcher is null ? Barren : long.MaxValue / 2, walkFrom = patience + top;
            double above = 0, centre = centres[top * stride + top];
            while (true)
            {
                double value = Math.Round(centre), miss = centre - value;
                double distance = above + weights[k] * miss * miss;

                // A first child is never walked. Its subtree shows the size of its siblings', and has the best leaves.
                bool isFirst = distance < squaredRadius;
                if (isFirst)
                {
                    levels[k] = new Level { Centre = centre, Above = above, Step = Math.CopySign(1, miss) };
                }

                for (; ; k--, isFirst = false)
                {
                    if (!isFirst
                        && !Backtrack(levels, point, weights, top, squaredRadius, ref k, out value, out distance))
                    {
                        return nodes;
                    }

                    if (++nodes > nodeLimit)
                    {
                        return Exhausted;
                    }

                    point[k] = value;
                    Watcher?.Invoke(path[(int)k..], distance);
                    if (k == 0)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        (squaredRadius, walkFrom) = (visitor.Leaf(path, distance, squaredRadius), nodes + patience);
                        continue;
                    }

                    centre = Tree.Choose(centres, columns, stride, k, value);
                    if (isFirst || nodes < walkFrom)
                    {
                        break;
                    }

                    var below = new ReadOnlySpan<double>(centres + (k - 1) * stride, (int)k);
                    long walked = (_walk ??= new WideWalk(size))
                        .CountIfLeafless(tree, below, distance, squaredRadius, nodeLimit - nodes, cancellation);
                    if (walked == WideWalk.Unfinished)
                    {
                        break;
                    }

                    nodes += walked;
                }

                above = distance;
                k--;
            }
        }
    }

    /// <summary>Climbs to the first level above <paramref name="k"/> whose next sibling is inside the radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe bool Backtrack(
        Level* levels, double* point, double* weights, int top, double squaredRadius, ref nint k, out double value, out double distance)
    {
        while (++k <= top)
        {
            Level* level = levels + k;
            double step = level->Step;
            value = point[k] + step;
            double miss = level->Centre - value;
            distance = level->Above + weights[k] * miss * miss;
            if (distance < squaredRadius)
            {
                level->Step = -step - Math.CopySign(1, step);
                return true;
            }
        }

        value = distance = 0;
        return false;
    }

    private struct Level
    {
        public double Centre;
        public double Above;
        public double Step;
    }

    private ref struct Nearest(Span<double> best) : IEnumerationVisitor
    {
        private readonly Span<double> _best = best;

        public double SquaredDistance { get; private set; } = double.PositiveInfinity;

        public double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            point.CopyTo(_best);
            return SquaredDistance = squaredDistance;
        }
    }

    private ref struct Shorter(Span<double> best, double toBeat) : IEnumerationVisitor
    {
        private readonly Span<double> _best = best;

        public double SquaredLength { get; private set; } = toBeat;

        public double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            if (squaredDistance > 0)
            {
                point.CopyTo(_best);
                SquaredLength = squaredDistance;
            }

            return SquaredLength;
        }
    }
}
