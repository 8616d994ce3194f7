using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// An unbiased estimate of the size of a tree that is too large to walk: Knuth's random descent, with several paths at
/// once that are resampled at each level.
/// </summary>
internal sealed class TreeSize(int size)
{
    private const int Paths = 32;

    private readonly (double First, double Count)[] _children = new (double, double)[Paths];
    private Path[] _parents = NewPaths(size), _kept = NewPaths(size);

    /// <summary>
    /// The nodes inside a squared radius that grows by a bias with each level.
    /// The count is exact while no level has more than the paths kept.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Count(Tree tree, double squaredRadius, double bias, ref RandomStream random)
    {
        tree.Offsets.CopyTo(_parents[0].Centres);
        _parents[0].Distance = 0;
        double nodes = 0, weight = 1;
        for (int level = tree.Size - 1, alive = 1; level >= 0 && alive > 0; level--)
        {
            double children = CountChildren(tree, level, squaredRadius + bias * (size - level), alive);
            nodes += weight * children;
            int kept = (int)Math.Min(children, Paths);
            double stride = Math.Max(1, children / Paths);
            Keep(tree, level, alive, kept, stride, random.NextUniform());
            (alive, weight) = (kept, weight * stride);
        }

        return nodes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CountChildren(Tree tree, int level, double squaredRadius, int alive)
    {
        double total = 0;
        for (int i = 0; i < alive; i++)
        {
            double reach = Math.Sqrt(double.MaxNative(squaredRadius - _parents[i].Distance, 0) / tree.Weights[level]);
            double centre = _parents[i].Centres[level], first = Math.Floor(centre - reach) + 1;
            _children[i] = (first, double.MaxNative(Math.Ceiling(centre + reach) - first, 0));
            total += _children[i].Count;
        }

        return total;
    }

    /// <summary>Takes evenly spaced children from a random start, so that each has the same chance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(Tree tree, int level, int alive, int kept, double stride, double start)
    {
        double passed = 0;
        for (int i = 0, parent = 0; i < kept; i++)
        {
            double place = Math.Floor((i + start) * stride);
            while (parent < alive - 1 && place >= passed + _children[parent].Count)
            {
                passed += _children[parent++].Count;
            }

            Path from = _parents[parent], to = _kept[i];
            double value = _children[parent].First + place - passed, miss = value - from.Centres[level];
            to.Distance = from.Distance + tree.Weights[level] * miss * miss;
            for (int row = 0; row < level; row += Lanes.Count)
            {
                var slopes = new Vector<double>(tree.Columns, level * tree.Stride + row);
                (new Vector<double>(from.Centres, row) - slopes * value).CopyTo(to.Centres, row);
            }
        }

        (_parents, _kept) = (_kept, _parents);
    }

    private static Path[] NewPaths(int size) => [.. Enumerable.Range(0, Paths).Select(_ => new Path(size))];

    /// <summary>A node, as its squared distance and the centres of the levels below it.</summary>
    private sealed class Path(int size)
    {
        public double[] Centres { get; } = new double[size + Lanes.Count];

        public double Distance { get; set; }
    }
}
