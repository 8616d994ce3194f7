using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// The Schnorr-Euchner search among the points of a constellation, with its memory.
/// The front end's penalty is taken off at each leaf, and the radius allows for the largest.
/// </summary>
internal sealed class BoxSearch
{
    private readonly Tree _tree;
    private readonly double _penalty, _middle, _slack;
    private readonly double[] _centres, _orders;
    private readonly Branch[] _branches;
    private readonly nint _levels;
    private double _least;

    public BoxSearch(SearchProblem problem)
    {
        Constellation constellation = problem.Frame!.Code.Constellation!;
        (_tree, _penalty) = (problem.Tree, problem.Penalty);
        (_levels, _middle, _orders) = (constellation.Levels, constellation.Middle, constellation.Orders);
        _slack = _penalty * _tree.Size * _middle * _middle * (1 + 1e-9);
        (_centres, _branches) = (Tree.NewCentres(_tree.Size), new Branch[_tree.Size]);
    }

    /// <summary>Returns the nodes, or <see cref="Enumerator.Exhausted"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe long Run(long budget, Span<double> best)
    {
        nint size = _tree.Size, stride = _tree.Stride, level = size - 1;
        double above = 0, radius = _least = double.PositiveInfinity, most = _levels - 1;
        _tree.Offsets.CopyTo(_centres.AsSpan((int)(level * stride)));
        fixed (double* columns = _tree.Columns, weights = _tree.Weights, centres = _centres, orders = _orders)
        fixed (Branch* branches = _branches)
        {
            double centre = centres[level * stride + level];
            for (long nodes = 0; ;)
            {
                double value = double.MinNative(double.MaxNative(Math.Round(centre), 0), most), miss = centre - value;
                double distance = above + weights[level] * miss * miss;
                Branch* branch = branches + level;
                if (distance < radius)
                {
                    nint order = 2 * double.ConvertToIntegerNative<nint>(value) + (double.IsNegative(miss) ? 1 : 0);
                    (branch->Centre, branch->Above) = (centre, above);
                    branch->Choice = orders + order * (_levels + 1);
                }

                while (true)
                {
                    if (!(distance < radius))
                    {
                        // Siblings come ever further away, so a miss goes back to the first level with a hit.
                        do
                        {
                            branch++;
                            if (++level == size)
                            {
                                return nodes;
                            }
                        }
                        while (!(branch->NextDistance < radius));

                        distance = branch->NextDistance;
                        value = *++branch->Choice;
                    }

                    if (++nodes > budget)
                    {
                        return Enumerator.Exhausted;
                    }

                    miss = branch->Choice[1] - branch->Centre;
                    branch->NextDistance = branch->Above + weights[level] * miss * miss;
                    if (level > 0)
                    {
                        break;
                    }

                    double metric = distance;
                    for (nint i = 0; _penalty > 0 && i < size; i++)
                    {
                        metric -= _penalty * (*branches[i].Choice - _middle) * (*branches[i].Choice - _middle);
                    }

                    if (metric < _least)
                    {
                        (_least, radius) = (metric, metric + _slack);
                        for (int i = 0; i < best.Length; i++)
                        {
                            best[i] = *branches[i].Choice;
                        }
                    }

                    (distance, level) = (double.PositiveInfinity, -1);
                    branch--;
                }

                (above, centre) = (distance, Tree.Choose(centres, columns, stride, level--, value));
            }
        }
    }

    private unsafe struct Branch
    {
        public double Centre;
        public double Above;
        public double NextDistance;

        /// <summary>The present value, in its list of <see cref="Constellation.Orders"/>.</summary>
        public double* Choice;
    }
}
