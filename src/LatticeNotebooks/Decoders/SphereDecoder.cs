using System.Numerics;

namespace LatticeNotebooks;

/// <summary>
/// The Schnorr-Euchner sphere decoder, which finds the closest point. It starts from an infinite radius and shrinks it at each leaf.
/// C counts the nodes found inside the current radius.
/// </summary>
public sealed class SphereDecoder : LatticeDecoder
{
    internal override string Description => "Sphere";

    internal override Boundaries Boundaries => Boundaries.Neighbours;

    internal override bool ObeysNodeLimit => true;

    /// <summary>Enumerates a ball and keeps its closest point. Returns the nodes, or <see cref="Enumerator.Exhausted"/>.</summary>
    internal static long SearchBall(SearchProblem problem, double squaredRadius, bool shrinks, long budget, Span<double> point, out bool found)
    {
        var closest = new Closest(point, shrinks);
        Enumerator enumerator = problem.Workspace(p => new Enumerator(p.Dimension));
        enumerator.Watcher = problem.Steps is null ? null : problem.Record;
        long nodes = enumerator.Enumerate(problem.Tree, squaredRadius, budget, ref closest);
        found = closest.Found;
        return nodes;
    }

    internal override Vector<long> GoesStraight(Descent descent) => descent.BeatsEverySibling(bias: 0);

    /// <inheritdoc/>
    protected override SearchResult Search(SearchProblem problem, Span<double> point)
    {
        long budget = Budget(problem), nodes = SearchBall(problem, double.PositiveInfinity, shrinks: true, budget, point, out bool found);
        return nodes != Enumerator.Exhausted && found ? new SearchResult(nodes) : new SearchResult(budget, TimedOut: true);
    }

    private ref struct Closest(Span<double> best, bool shrinks) : IEnumerationVisitor
    {
        private readonly Span<double> _best = best;
        private double _least = double.PositiveInfinity;

        public readonly bool Found => double.IsFinite(_least);

        public double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            if (squaredDistance < _least)
            {
                _least = squaredDistance;
                point.CopyTo(_best);
            }

            return shrinks ? squaredDistance : squaredRadius;
        }
    }
}
