using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// Counts the nodes of a large subtree, with a different parent in each vector lane. It keeps no order, and so needs
/// hardly a branch: a node takes a fraction of the time that a search would spend on it. One for each thread.
/// A node's cost is its squared distance less a bias for each level, and its peak is the largest cost on its path.
/// Costs are worked out by the same operations as in the searches, so the counts agree to the last node.
/// </summary>
internal sealed unsafe class WideWalk
{
    /// <summary>What <see cref="Count"/> returns when it gives up.</summary>
    public const long Unfinished = -1;

    /// <summary>So many nodes gather at a level before they are extended. More would outgrow the cache.</summary>
    private const int Most = 152;

    // A generation is the gathered nodes that have so many levels left, as lists that start at these places.
    // Value, Parent and the rows of Centres keep their order. The others drop each node whose children have run out.
    private const int Room = Most + 8;
    private const int Value = 0, Parent = Room, Self = 2 * Room, Distance = 3 * Room, Peak = 4 * Room;
    private const int Centre = 5 * Room, NextCentre = 6 * Room, Centres = 7 * Room;

    private readonly double[] _memory, _path;
    private readonly int[] _starts;
    private Tree _tree = null!;
    private double* _first;
    private double _bias;
    private long _nodes, _limit;
    private int _levels;
    private bool _endsAtLeaf;
    private CancellationToken _cancellation;

    public WideWalk(int size)
    {
        (_starts, _path) = (new int[size + 2], new double[size]);
        for (int left = 0; left <= size; left++)
        {
            _starts[left + 1] = _starts[left] + Centres + Room * Width(left);
        }

        _memory = new double[_starts[^1] + Lanes.Count];
    }

    /// <summary>Where the latest walk's threshold ended.</summary>
    public double Threshold { get; private set; }

    /// <summary>The nodes that the latest walk met exactly on its threshold.</summary>
    public long Ties { get; private set; }

    /// <summary>The choices, from level 0 up to the root, of the leaf that last lowered a threshold.</summary>
    public ReadOnlySpan<double> Leaf => _path;

    /// <summary>The nodes inside a squared radius, or <see cref="Unfinished"/> if a leaf is among them.</summary>
    /// <inheritdoc cref="Count"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CountIfLeafless(
        Tree tree, ReadOnlySpan<double> centres, double distance, double threshold, long limit,
        CancellationToken cancellation)
    {
        (_endsAtLeaf, _cancellation) = (true, cancellation);
        return Walk(tree, centres, distance, bias: 0, threshold, limit);
    }

    /// <summary>
    /// Counts the nodes whose peak is below a threshold, which falls to the peak of each leaf that is met.
    /// If it fell, the count is too high.
    /// </summary>
    /// <param name="tree">The problem.</param>
    /// <param name="centres">Those of the levels under the root, given the choices down to it.</param>
    /// <param name="distance">The root's squared distance. The root is neither counted nor part of any peak.</param>
    /// <param name="bias">b.</param>
    /// <param name="threshold">Where it starts.</param>
    /// <param name="limit">With more nodes than this, the walk is <see cref="Unfinished"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Count(
        Tree tree, ReadOnlySpan<double> centres, double distance, double bias, double threshold, long limit)
    {
        (_endsAtLeaf, _cancellation) = (false, default);
        return Walk(tree, centres, distance, bias, threshold, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Width(int levels) => (levels + Lanes.Count - 1) & -Lanes.Count;

    /// <summary>Schnorr-Euchner order as steps from the nearest integer towards the centre: 0, 1, −1, 2, …</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double NextOffset(double offset) => offset > 0 ? -offset : 1 - offset;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Walk(
        Tree tree, ReadOnlySpan<double> centres, double distance, double bias, double threshold, long limit)
    {
        (_tree, _bias, _limit, _levels, _nodes) = (tree, bias, limit, centres.Length, 0);
        (Threshold, Ties) = (threshold, 0);
        fixed (double* memory = _memory)
        {
            _first = (double*)(((nint)memory + Vector<byte>.Count - 1) & -Vector<byte>.Count);
            double* root = Generation(_levels);
            centres.CopyTo(new Span<double>(root + Centres, _levels));
            (root[Self], root[Distance], root[Peak]) = (0, distance, double.NegativeInfinity);
            (root[Centre], root[NextCentre]) = (centres[^1], centres[Math.Max(_levels - 2, 0)]);
            return Extend(_levels, 1) ? _nodes : Unfinished;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Generation(int left) => _first + _starts[left];

    /// <summary>Counts all that is under a generation, one rank of children at a time. False ends the walk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Extend(int left, nint parents)
    {
        nint gathered = 0;
        for (double offset = 0; parents > 0; offset = NextOffset(offset))
        {
            (parents, gathered) = TakeChildren(left - 1, offset, parents, gathered);
            if (_nodes + Ties > _limit)
            {
                return false;
            }

            // A leaf is looked at without delay, since it may end the walk or shorten it.
            if (gathered > 0 && (parents == 0 || gathered + parents > Most || left == 1))
            {
                if (!(left == 1 ? NoteLeaves(gathered) : Descend(left - 1, gathered)))
                {
                    return false;
                }

                gathered = 0;
            }
        }

        return true;
    }

    /// <summary>
    /// Counts each parent's child at one offset, and gathers it if it has a child itself.
    /// Returns how many parents have another child, and how many nodes have gathered.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (nint, nint) TakeChildren(int level, double offset, nint count, nint gathered)
    {
        int depth = _tree.Size - level;
        double* parents = Generation(level + 1), children = Generation(level);
        double* staying = parents, child = children + gathered;
        Vector<double> weight = new(_tree.Weights[level]), credit = new(_bias * depth), threshold = new(Threshold);
        Vector<double> thisOffset = new(offset), nextOffset = new(NextOffset(offset));

        // Every leaf passes the test for a child.
        Vector<double> slope = new(level > 0 ? _tree.Slope(level - 1, level) : 0);
        Vector<double> weightBelow = new(level > 0 ? _tree.Weights[level - 1] : 0);
        Vector<double> creditBelow = new(level > 0 ? _bias * (depth + 1) : double.PositiveInfinity);
        Vector<long> nodes = Vector<long>.Zero, ties = nodes, place = Vector<long>.Indices, last = new(count);
        for (double* at = parents; at < parents + count; at += Lanes.Count, place += new Vector<long>(Lanes.Count))
        {
            Vector<double> centre = Vector.Load(at + Centre), nextCentre = Vector.Load(at + NextCentre);
            Vector<double> above = Vector.Load(at + Distance), peakAbove = Vector.Load(at + Peak);
            Vector<double> self = Vector.Load(at + Self), nearest = Vector.Round(centre);
            Vector<double> side = Vector.CopySign(Vector<double>.One, centre - nearest);
            Vector<double> value = nearest + side * thisOffset, miss = centre - value;
            Vector<double> distance = above + weight * miss * miss, cost = distance - credit;
            Vector<long> alive = Vector.LessThan(place, last) & Vector.LessThan(peakAbove, threshold);
            Vector<long> inside = alive & Vector.LessThan(cost, threshold);
            nodes -= inside;
            ties -= alive & Vector.Equals(cost, threshold);

            miss = nextCentre - slope * value;
            miss -= Vector.Round(miss);
            var fertile = new LaneSet(
                inside & Vector.LessThanOrEqual(distance + weightBelow * miss * miss - creditBelow, threshold));
            fertile.Pack(value, child + Value);
            fertile.Pack(self, child + Parent);
            fertile.Pack(distance, child + Distance);
            fertile.Pack(Vector.MaxNative(peakAbove, cost), child + Peak);
            child += fertile.Count;

            miss = centre - (nearest + side * nextOffset);
            var stays = new LaneSet(alive & Vector.LessThanOrEqual(above + weight * miss * miss - credit, threshold));
            stays.Pack(centre, staying + Centre);
            stays.Pack(nextCentre, staying + NextCentre);
            stays.Pack(above, staying + Distance);
            stays.Pack(peakAbove, staying + Peak);
            stays.Pack(self, staying + Self);
            staying += stays.Count;
        }

        _nodes += Vector.Sum(nodes);
        Ties += Vector.Sum(ties);
        return ((nint)(staying - parents), (nint)(child - children));
    }

    /// <summary>Gives the nodes gathered at a level their centres, and extends them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Descend(int level, nint count)
    {
        _cancellation.ThrowIfCancellationRequested();
        double* nodes = Generation(level), above = Generation(level + 1) + Centres, to = nodes + Centres;
        nint width = Width(level), widthAbove = Width(level + 1), first = level - 1, next = Math.Max(level - 2, 0);
        fixed (double* slopes = &_tree.Slope(0, level))
        {
            for (double* node = nodes; node < nodes + count; node++, to += width)
            {
                double* from = above + *(long*)(node + Parent) * widthAbove;
                var value = new Vector<double>(node[Value]);
                for (nint j = 0; j < width; j += Lanes.Count)
                {
                    (Vector.Load(from + j) - Vector.Load(slopes + j) * value).Store(to + j);
                }

                *(long*)(node + Self) = node - nodes;
                (node[Centre], node[NextCentre]) = (to[first], to[next]);
            }
        }

        return Extend(level, count);
    }

    private bool NoteLeaves(nint count)
    {
        double* leaves = Generation(0);
        for (nint i = 0; i < count && !_endsAtLeaf; i++)
        {
            if (leaves[Peak + i] < Threshold)
            {
                Threshold = leaves[Peak + i];
                for (int level = 0, node = (int)i; level < _levels; level++)
                {
                    _path[level] = Generation(level)[Value + node];
                    node = (int)*(long*)(Generation(level) + Parent + node);
                }
            }
        }

        return !_endsAtLeaf;
    }
}
