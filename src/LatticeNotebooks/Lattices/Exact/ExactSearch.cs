using System.Numerics;

namespace LatticeNotebooks;

/// <summary>
/// One closest-point search on a reduced integer basis. Doubles propose candidates, with a margin far above their rounding,
/// and integers judge them. Levels of very different scale form separate tiers, each aimed and bounded afresh in integers,
/// so a coarse level's distance cannot swamp a fine one's.
/// </summary>
internal sealed class ExactSearch
{
    private const double TierLogRange = 12;
    private const double Margin = 1e-10;

    private readonly IntegerBasis _basis;
    private readonly BigInteger _denominator;
    private readonly WorkBudget _budget;
    private readonly CancellationToken _cancellation = Supervisor.Current.Cancellation;
    private readonly List<Tier> _tiers = [];
    private Path? _best;
    private bool _excludesOrigin;

    private ExactSearch(IntegerBasis basis, BigInteger denominator, WorkBudget budget)
    {
        (_basis, _denominator, _budget) = (basis, denominator, budget);
        for (int first = 0, end; first < basis.Count; first = end)
        {
            double finest = basis.LogWeight(first);
            for (end = first + 1; end < basis.Count && basis.LogWeight(end) < finest + TierLogRange; end++)
            {
                finest = Math.Min(finest, basis.LogWeight(end));
            }

            _tiers.Add(new Tier(first, end, basis.ToTree(first, end - first), new Enumerator(end - first)));
        }
    }

    /// <summary>The coefficients of a lattice point closest to target/denominator.</summary>
    public static BigInteger[] Closest(IntegerBasis basis, BigInteger[] target, BigInteger denominator, WorkBudget budget)
    {
        var (misses, remainder) = basis.Project(target, basis.Count, WorkBudget.Unlimited);
        return new ExactSearch(basis, denominator, budget).Run(new Path(new BigInteger[basis.Count], misses, remainder));
    }

    /// <summary>The coefficients of a shortest nonzero vector.</summary>
    public static BigInteger[] Shortest(IntegerBasis basis, WorkBudget budget)
    {
        var firstVector = new Path([1, .. new BigInteger[basis.Count - 1]], [], basis.Determinants[1]);
        var search = new ExactSearch(basis, 1, budget) { _best = firstVector, _excludesOrigin = true };
        return search.Run(new Path(new BigInteger[basis.Count], new BigInteger[basis.Count], 0));
    }

    private BigInteger[] Run(Path root)
    {
        Descend(_tiers.Count - 1, root);
        return _best!.Coefficients;
    }

    private void Descend(int tierIndex, Path path)
    {
        if (tierIndex < 0)
        {
            bool better = (_best is null || path.Distance < _best.Distance) && !(_excludesOrigin && path.Distance.IsZero);
            _best = better ? path : _best;
            return;
        }

        // Starting from Babai's point keeps the doubles small, however far away the target is.
        var tier = _tiers[tierIndex];
        for (int level = tier.End - 1; level >= tier.First; level--)
        {
            var unit = _denominator * _basis.Determinants[level + 1];
            Step(path, level, IntegerBasis.Nearest(path.Misses[level], unit));
            tier.Tree.Offsets[level - tier.First] = Fraction.Quotient(path.Misses[level], unit);
        }

        var judge = new Judge(this, tierIndex, path);
        long nodes =
            tier.Enumerator.Enumerate(tier.Tree, Room(tier, path), SearchForecast.TrialNodes, ref judge, _cancellation);
        if (nodes != Enumerator.Exhausted)
        {
            _budget.Visit(nodes);
            return;
        }

        if (!_budget.IsVouchedFor)
        {
            SearchForecast.RequireFeasible(tier.Tree, Room(tier, path));
        }

        _budget.Lift();
        tier.Enumerator.Enumerate(tier.Tree, Room(tier, path), long.MaxValue, ref judge, _cancellation);
    }

    private double Follow(int tierIndex, Path start, ReadOnlySpan<double> point)
    {
        var tier = _tiers[tierIndex];
        var path = new Path([.. start.Coefficients], [.. start.Misses], start.Distance);
        for (int level = tier.End - 1; level >= tier.First; level--)
        {
            Step(path, level, new BigInteger(point[level - tier.First]));
            _budget.Multiply(4, path.Distance, _basis.Determinants[level + 1]);
            path.Distance = (_basis.Determinants[level] * path.Distance + path.Misses[level] * path.Misses[level]) / _basis.Determinants[level + 1];
        }

        Descend(tierIndex - 1, path);
        return Room(tier, start);
    }

    private void Step(Path path, int level, BigInteger multiple)
    {
        var scaled = -multiple * _denominator;
        _budget.Multiply(multiple.IsZero ? 1 : level + 1, scaled, _basis.Determinants[level + 1]);
        path.Coefficients[level] += multiple;
        path.Misses[level] += scaled * _basis.Determinants[level + 1];
        IntegerBasis.AddMultiple(path.Misses.AsSpan(0, level), _basis.Slopes[level], scaled);
    }

    // The squared radius, in the tier's units, inside which a strictly better point must lie.
    // Scaled squared distances differ by multiples of the denominator, which rules out ties without visiting them.
    private double Room(Tier tier, Path path)
    {
        if (_best is null)
        {
            return double.PositiveInfinity;
        }

        var d = _basis.Determinants;
        var left = (_best.Distance - _denominator) * d[tier.End] - path.Distance;
        return left.Sign < 0 ? 0
            : Fraction.Quotient(left * d[tier.First], d[tier.End] * d[tier.First + 1] * _denominator * _denominator) * (1 + Margin) + Margin * tier.Tree.Weights.Sum();
    }

    private sealed record Tier(int First, int End, Tree Tree, Enumerator Enumerator);

    /// <summary>The choices from some level j up. For the residual r = target − denominator·point, all in integers:</summary>
    /// <param name="Coefficients">The choices themselves.</param>
    /// <param name="Misses">r's scaled coordinates along the Gram-Schmidt vectors.</param>
    /// <param name="Distance">dⱼ times r's squared distance from the span of the first j vectors; |r|² at j = 0.</param>
    private sealed record Path(BigInteger[] Coefficients, BigInteger[] Misses, BigInteger Distance)
    {
        public BigInteger Distance { get; set; } = Distance;
    }

    private readonly struct Judge(ExactSearch search, int tierIndex, Path start) : IEnumerationVisitor
    {
        public double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius) => search.Follow(tierIndex, start, point);
    }
}
