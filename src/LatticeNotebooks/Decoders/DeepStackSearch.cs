using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// Where a long stack search leads, and after how many nodes, found with no stack. Call the largest cost on a path its
/// peak. The stack takes nodes in order of their peaks, so it takes every node whose peak is below the least peak of
/// any leaf. It then stays under the node where that leaf's path peaks, and the same holds again from there.
/// </summary>
internal sealed class DeepStackSearch(int size)
{
    /// <summary>Each walk aims at about so many times the nodes of the one before.</summary>
    private const double Growth = 5;

    private const double FirstStep = 0.25, Overshoot = 1.15;
    private const int MostWalks = 60, MostUnfinished = 4;
    private const long Unknown = -1;

    private readonly WideWalk _walk = new(size);

    // Row k holds the centres of the levels up to k, along the best path so far.
    private readonly double[] _centres = Tree.NewCentres(size);
    private readonly double[] _distances = new double[size + 1];

    /// <summary>The stack's result, or null where costs tie, so that only the stack knows its order.</summary>
    /// <param name="tree">The problem.</param>
    /// <param name="bias">b.</param>
    /// <param name="budget">The time-out.</param>
    /// <param name="reached">A cost that the search is known to reach.</param>
    /// <param name="point">Receives the decision.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SearchResult? Run(Tree tree, double bias, long budget, double reached, Span<double> point)
    {
        BabaiDecoder.Descend(tree, point);
        tree.Offsets.CopyTo(_centres.AsSpan((size - 1) * tree.Stride));
        long taken = 0;
        for (int root = size; root > 0; reached = double.NegativeInfinity)
        {
            long before = NodesBeforePeak(tree, bias, budget - taken, reached, point[..root]);
            if (before == Unknown || (taken += before + 1) > budget)
            {
                return before == Unknown ? null : new SearchResult(budget, TimedOut: true);
            }

            root = PeakOf(tree, bias, point[..root]).Level;
        }

        return new SearchResult(taken);
    }

    /// <summary>
    /// Raises a threshold until it meets a leaf or has a whole budget of nodes below it. The path is that of a leaf
    /// under the root, and becomes that of one with the least peak.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long NodesBeforePeak(Tree tree, double bias, long budget, double reached, Span<double> path)
    {
        int top = path.Length - 1;
        ReadOnlySpan<double> centres = _centres.AsSpan(top * tree.Stride, path.Length);
        double ceiling = PeakOf(tree, bias, path).Cost, above = _distances[path.Length];
        double miss = centres[top] - Math.Round(centres[top]);
        double low = Math.Max(reached, above + tree.Weights[top] * miss * miss - bias * (size - top));
        (double step, long known) = (FirstStep, -1);
        for (int walks = 0, unfinished = 0; walks < MostWalks && unfinished < MostUnfinished; walks++)
        {
            double threshold = Math.Min(low + step, ceiling);
            long count = _walk.Count(tree, centres, above, bias, threshold, 2 * budget + 4000);
            if (_walk.Threshold < threshold)
            {
                ceiling = _walk.Threshold;
                _walk.Leaf[..path.Length].CopyTo(path);
            }

            if (count == WideWalk.Unfinished)
            {
                (step, unfinished) = ((Math.Min(threshold, ceiling) - low) / 2, unfinished + 1);
            }
            else if (ceiling < threshold)
            {
                step = double.PositiveInfinity;
            }
            else if (count >= budget || threshold == ceiling)
            {
                return count >= budget || _walk.Ties == 1 ? count : Unknown;
            }
            else
            {
                step *= known < 0 ? 1 : Stretch(known, count, budget);
                (low, known) = (threshold, count);
            }
        }

        return Unknown;
    }

    /// <summary>
    /// The next step of the threshold over the last one. The walks grow towards one that just passes the budget.
    /// A count goes like a ball's volume in about half the dimensions, so one of its roots is nearly a straight line.
    /// </summary>
    private double Stretch(long before, long count, long budget)
    {
        double aim = Overshoot * budget;
        while (aim > Growth * 2 * (count + 1))
        {
            aim /= Growth;
        }

        double Root(double nodes) => Math.Pow(nodes, 4.0 / Math.Max(size, 4));
        return Math.Min((Root(aim) - Root(count)) / (Root(count + 1) - Root(before)), 4);
    }

    /// <summary>Follows a path down from the root, and returns its first node of the largest cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe (int Level, double Cost) PeakOf(Tree tree, double bias, ReadOnlySpan<double> path)
    {
        (int Level, double Cost) peak = (0, double.NegativeInfinity);
        fixed (double* centres = _centres, columns = tree.Columns)
        {
            for (int level = path.Length - 1; level >= 0; level--)
            {
                double miss = centres[level * tree.Stride + level] - path[level];
                _distances[level] = _distances[level + 1] + tree.Weights[level] * miss * miss;
                double cost = _distances[level] - bias * (size - level);
                peak = cost > peak.Cost ? (level, cost) : peak;
                if (level > 0)
                {
                    Tree.Choose(centres, columns, tree.Stride, level, path[level]);
                }
            }
        }

        return peak;
    }
}
