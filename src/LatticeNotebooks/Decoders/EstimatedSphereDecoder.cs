namespace LatticeNotebooks;

/// <summary>
/// Stands in for <see cref="FixedRadiusSphereDecoder"/> where its tree is too large to walk. It makes the same
/// decision, from a reduced basis, and its C is an unbiased estimate of that decoder's count.
/// So its mean complexity is right, but the tail of its C is wider than the true one.
/// </summary>
public sealed class EstimatedSphereDecoder : LatticeDecoder
{
    private const long MostNodes = 1_000_000_000_000_000_000;

    private readonly FixedRadiusSphereDecoder _original;

    /// <summary>A decoder with no time-out short of 10¹⁸ nodes.</summary>
    /// <param name="squaredRadius">If null, the paper's MT·(1 + log₂ρ), and MT where ρ is below 1.</param>
    public EstimatedSphereDecoder(double? squaredRadius = null) =>
        (_original, TimeOut) = (new(squaredRadius), MostNodes);

    internal override string Description => _original.Description + ", nodes estimated";

    internal override Boundaries Boundaries => Boundaries.Neighbours;

    internal override long LargestTimeOut => MostNodes;

    internal override long UsualTimeOut => MostNodes;

    /// <inheritdoc/>
    protected override SearchResult Search(SearchProblem problem, Span<double> point)
    {
        double closest = problem.Workspace(p => new ClosestPoint(p.Dimension)).Find(problem.Tree, point), nodes = 0;
        TreeSize size = problem.Workspace(p => new TreeSize(p.Dimension));

        var random = RandomStream.SeededBy(closest, Purpose.Noise);
        for (double radius = _original.FirstSquaredRadius(problem); nodes < MostNodes; radius *= 2)
        {
            nodes += size.Count(problem.Tree, radius, bias: 0, ref random);
            if (closest < radius)
            {
                break;
            }
        }

        return nodes < MostNodes
            ? new SearchResult((long)nodes + (random.NextUniform() < nodes % 1 ? 1 : 0))
            : new SearchResult(MostNodes, TimedOut: true);
    }

    private sealed class ClosestPoint
    {
        private readonly Tree _reduced;
        private readonly TriangularReduction _reduction;
        private readonly Enumerator _enumerator;
        private readonly double[] _closest;

        public ClosestPoint(int size)
        {
            (_reduced, _enumerator, _closest) = (new Tree(size), new Enumerator(size), new double[size]);
            _reduction = new TriangularReduction(_reduced);
        }

        public double Find(Tree tree, Span<double> point)
        {
            tree.CopyTo(_reduced);
            _reduction.Lll(TriangularReduction.StrongDelta);
            double distance = _enumerator.Closest(_reduced, _closest);
            _reduction.ToOriginal(_closest, point);
            return distance;
        }
    }
}
