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
    private const long Barren = 128;

    private readonly double[] _centres = Tree.NewCentres(size);
    private readonly double[] _point = new double[size];
    private readonly Level[] _levels = new Level[size];
    private WideWalk? _walk;

    // The present node, and how many have been counted up to it.
    private int _level;
    private double _distance;
    private long _nodes;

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
    public long Enumerate<TVisitor>(
        Tree tree, double squaredRadius, long nodeLimit, ref TVisitor visitor, CancellationToken cancellation = default)
        where TVisitor : struct, IEnumerationVisitor, allows ref struct
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(tree.Size, size);
        tree.Offsets.CopyTo(_centres.AsSpan((tree.Size - 1) * tree.Stride));
        (_level, _distance, _nodes) = (tree.Size, 0, 0);
        ReadOnlySpan<double> path = _point.AsSpan(0, tree.Size);
        long walkFrom = tree.Size + Barren;
        bool descends = true;
        while (Advance(tree, squaredRadius, descends, Watcher is null ? Math.Min(walkFrom, nodeLimit) : 0))
        {
            if (_nodes > nodeLimit)
            {
                return Exhausted;
            }

            Watcher?.Invoke(path[_level..], _distance);
            if (_level == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                (squaredRadius, walkFrom) = (visitor.Leaf(path, _distance, squaredRadius), _nodes + Barren);
            }

            descends = _level > 0 && !(Watcher is null && WalksPast(tree, squaredRadius, nodeLimit, cancellation));
        }

        return _nodes;
    }

    /// <summary>
    /// Counts the present node's subtree, if it has no leaf. A first child's is not tried: it has the best leaves, and
    /// once it is done within the limit, its siblings are likely to be too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool WalksPast(Tree tree, double squaredRadius, long nodeLimit, CancellationToken cancellation)
    {
        if (_point[_level] == Math.Round(_levels[_level].Centre))
        {
            return false;
        }

        ReadOnlySpan<double> centres = _centres.AsSpan((_level - 1) * tree.Stride, _level);
        long walked = (_walk ??= new WideWalk(size))
            .CountIfLeafless(tree, centres, _distance, squaredRadius, nodeLimit - _nodes, cancellation);
        _nodes += Math.Max(walked, 0);
        return walked != WideWalk.Unfinished;
    }

    /// <summary>
    /// Moves on to the next leaf, or to the first node whose number is past a given one. False at the tree's end.
    /// It calls nothing, so that it keeps all in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe bool Advance(Tree tree, double squaredRadius, bool descends, long last)
    {
        nint stride = tree.Stride, end = tree.Size, k = _level;
        fixed (double* columns = tree.Columns, weights = tree.Weights, centres = _centres, point = _point)
        fixed (Level* levels = _levels)
        {
            (long nodes, double distance) = (_nodes, _distance);
            double centre = descends ? centres[(k - 1) * stride + k - 1] : double.NaN;
            do
            {
                double value = Math.Round(centre), miss = centre - value, above = distance;
                if (descends && (distance += weights[k - 1] * miss * miss) < squaredRadius)
                {
                    levels[--k] = new Level { Centre = centre, Above = above, Step = Math.CopySign(1, miss) };
                }
                else
                {
                    // Climbs to the first level whose next sibling is inside the radius.
                    for (; ; k++)
                    {
                        if (k == end)
                        {
                            _nodes = nodes;
                            return false;
                        }

                        miss = levels[k].Centre - (value = point[k] + levels[k].Step);
                        if ((distance = levels[k].Above + weights[k] * miss * miss) < squaredRadius)
                        {
                            break;
                        }
                    }

                    (levels[k].Step, descends) = (-levels[k].Step - Math.CopySign(1, levels[k].Step), true);
                }

                point[k] = value;
                nodes++;
                if (k == 0)
                {
                    break;
                }

                centre = Tree.Choose(centres, columns, stride, k, value);
            }
            while (nodes <= last);

            (_level, _distance, _nodes) = ((int)k, distance, nodes);
            return true;
        }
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
