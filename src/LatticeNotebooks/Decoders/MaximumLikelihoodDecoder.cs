using System.Numerics;
using System.Runtime.CompilerServices;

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override SearchResult Search(SearchProblem problem, Span<double> point)
    {
        RequireOwnBasis();
        IFrameContext frame = problem.FrameFor(this);
        long budget = Budget(problem);
        long nodes = problem.Levels is null
            ? SearchGrowingBalls(problem, frame, budget, point)
            : problem.Workspace(p => new BoxSearch(p)).Run(budget, point);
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

    private void RequireOwnBasis()
    {
        if (Reduction != Reduction.None)
        {
            throw Require.Violation(nameof(Reduction), $"must be None for maximum likelihood: a reduced basis hides the boundary of the code.");
        }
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
