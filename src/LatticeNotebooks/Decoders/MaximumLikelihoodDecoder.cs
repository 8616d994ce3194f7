using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LatticeNotebooks;

/// <summary>
/// The sphere decoder with boundary control: the codeword that minimises |Y − √ρ·H·X|², for QAM and nested codes and any N.
/// C counts the nodes found inside the radius.
/// </summary>
public sealed class MaximumLikelihoodDecoder : LatticeDecoder, ISoftDecoder
{
    internal override string Description => "ML";

    internal override Boundaries Boundaries => Boundaries.Neighbours;

    internal override bool ObeysNodeLimit => true;

    internal override bool KeepsToConstellation => true;

    bool ISoftDecoder.MakesAList => false;

    bool ISoftDecoder.Weigh(SearchProblem problem, BitCosts costs) => SoftSphereSearch.Run(problem, costs, TimeOut);

    internal override void RequireFits(SpaceTimeCode code) => RequireOwnBasis();

    internal override Vector<long> GoesStraight(Descent descent) => descent.IsBounded ? descent.BeatsEverySibling(bias: 0) : Vector<long>.Zero;

    /// <inheritdoc/>
    protected override SearchResult Search(SearchProblem problem, Span<double> point)
    {
        RequireOwnBasis();
        IFrameContext frame = problem.FrameFor(this);
        long budget = Budget(problem);
        long nodes = problem.Levels is null
            ? SearchGrowingBalls(problem, frame, budget, point)
            : SearchBox(problem, budget, point);
        return nodes == Enumerator.Exhausted ? new SearchResult(budget, TimedOut: true) : new SearchResult(nodes);
    }

    /// <summary>A Voronoi boundary can be tested only at a leaf, so the radius starts small and grows until it proves the best codeword found.</summary>
    private static long SearchGrowingBalls(SearchProblem problem, IFrameContext frame, long budget, Span<double> point)
    {
        int length = frame.Code.SignalLength;
        var best = new BestCodeword(frame, point, stackalloc double[length], stackalloc double[length]);
        Enumerator enumerator = problem.Workspace(p => new Enumerator(p.Dimension));
        long total = 0;
        for (double radius = problem.Dimension / 2.0; ; radius = Math.Min(1.5 * radius, best.SquaredRadius))
        {
            long nodes = enumerator.Enumerate(problem.Tree, radius, budget - total, ref best);
            if (nodes == Enumerator.Exhausted || !double.IsFinite(radius))
            {
                return Enumerator.Exhausted;
            }

            total += nodes;
            if (best.SquaredRadius <= radius)
            {
                return total;
            }
        }
    }

    /// <summary>The front end's penalty is taken off at each leaf, and the radius allows for the largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static unsafe long SearchBox(SearchProblem problem, long budget, Span<double> best)
    {
        Tree tree = problem.Tree;
        nint size = tree.Size, stride = tree.Stride, level = size - 1;
        double penalty = problem.Penalty, most = problem.Levels!.Value - 1, middle = most / 2, above = 0;
        double slack = penalty * size * middle * middle * (1 + 1e-9), least = double.PositiveInfinity, radius = least;
        double* point = stackalloc double[tree.Size], centres = stackalloc double[tree.Size * tree.Stride];
        Branch* branches = stackalloc Branch[tree.Size];
        fixed (double* columns = tree.Columns, weights = tree.Weights)
        {
            new ReadOnlySpan<double>(columns + size * stride, tree.Stride).CopyTo(
                new Span<double>(centres + level * stride, tree.Stride));
            double centre = centres[level * stride + level];
            for (long nodes = 0; ;)
            {
                double value = double.ClampNative(Math.Round(centre), 0, most), miss = centre - value;
                double distance = above + weights[level] * miss * miss;
                branches[level] = new Branch { Centre = centre, Above = above, Step = Math.CopySign(1, miss) };
                while (true)
                {
                    // A sibling is no nearer than the one before it, so a miss goes back to the first level with a hit.
                    while (!(distance < radius))
                    {
                        if (++level == size)
                        {
                            return nodes;
                        }

                        (value, distance) = (branches[level].Next, branches[level].NextDistance);
                    }

                    if (++nodes > budget)
                    {
                        return Enumerator.Exhausted;
                    }

                    point[level] = value;
                    branches[level].FindNext(value, most, weights[level]);
                    if (level > 0)
                    {
                        break;
                    }

                    for (int i = 0; penalty > 0 && i < size; i++)
                    {
                        distance -= penalty * (point[i] - middle) * (point[i] - middle);
                    }

                    if (distance < least)
                    {
                        (least, radius) = (distance, distance + slack);
                        new ReadOnlySpan<double>(point, tree.Size).CopyTo(best);
                    }

                    (value, distance) = (branches[0].Next, branches[0].NextDistance);
                }

                (above, centre) = (distance, Tree.Choose(centres, columns, stride, level--, value));
            }
        }
    }

    private void RequireOwnBasis()
    {
        if (Reduction != Reduction.None)
        {
            throw Require.Violation(nameof(Reduction), $"must be None for maximum likelihood: a reduced basis hides the boundary of the code.");
        }
    }

    private struct Branch
    {
        public double Centre;
        public double Above;
        public double Step;
        public double Next;
        public double NextDistance;

        /// <summary>
        /// The next value in Schnorr-Euchner order from 0 to most, at an infinite distance if none is left. Where the
        /// zigzag leaves the range it takes its next step too. Masks stand in for branches, which could not be
        /// predicted.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void FindNext(double value, double most, double weight)
        {
            double step = -Step - Math.CopySign(1, Step), first = value + Step, second = first + step;
            Vector128<double> skips = Outside(first, most);
            (Next, Step) = (Pick(skips, second, first), Pick(skips, -step - Math.CopySign(1, step), step));
            double distance = Above + weight * (Next - Centre) * (Next - Centre);
            NextDistance = Pick(Outside(Next, most), double.PositiveInfinity, distance);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<double> Outside(double value, double most) => Vector128.GreaterThan(
            Vector128.CreateScalarUnsafe(Math.Abs(2 * value - most)), Vector128.CreateScalarUnsafe(most));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Pick(Vector128<double> mask, double yes, double no) => Vector128.ConditionalSelect(
            mask, Vector128.CreateScalarUnsafe(yes), Vector128.CreateScalarUnsafe(no)).ToScalar();
    }

    /// <summary>
    /// Behind the MMSE-DFE front end a leaf's distance is the ML metric plus |x|², up to a constant.
    /// That term is taken off at each leaf, and the radius allows for the largest that it can be.
    /// </summary>
    private ref struct BestCodeword : IEnumerationVisitor
    {
        private readonly IFrameContext _frame;
        private readonly Span<double> _best, _shift, _signal;
        private readonly double _penalty, _mostEnergy;
        private double _metric = double.PositiveInfinity;

        public BestCodeword(IFrameContext frame, Span<double> best, Span<double> shift, Span<double> signal)
        {
            _frame = frame;
            _best = best;
            _shift = shift;
            _signal = signal;
            _penalty = frame.FrontEnd == LatticeNotebooks.FrontEnd.MmseDfe ? 1 : 0;
            _mostEnergy = frame.Code.MostEnergy * (1 + 1e-9);
            frame.CopyShift(shift);
        }

        public readonly double SquaredRadius => _metric + _penalty * _mostEnergy;

        public double Leaf(scoped ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            _signal.Clear();
            Dense.AddMultiple(_signal, _shift, -1);
            for (int i = 0; i < point.Length; i++)
            {
                ReadOnlySpan<double> column = _frame.Code.Columns.AsSpan(i * _signal.Length, _signal.Length);
                Dense.AddMultiple(_signal, column, point[i] * _frame.GeneratorScale);
            }

            double energy = Dense.Dot(_signal, _signal);
            squaredDistance -= _penalty * energy;
            if (squaredDistance >= _metric || energy > _mostEnergy || !_frame.Codebook.Contains(point, _signal))
            {
                return squaredRadius;
            }

            _metric = squaredDistance;
            point.CopyTo(_best);
            return Math.Min(squaredRadius, SquaredRadius);
        }
    }
}
