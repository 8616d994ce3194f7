using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// Closest and shortest points in double precision, with a bound on the rounding error.
/// Where that error could change the answer it gives none, and exact arithmetic takes over.
/// </summary>
internal sealed class CheckedSearch
{
    /// <summary>Up to this many dimensions a search is seldom long enough to need a forecast.</summary>
    public const int EasyDimension = 48;

    private const double Epsilon = 2.3e-16;
    private const double WorstCondition = 1e7;

    // The error allowed in a returned point, as a share of the lattice's finest step.
    private const double MostError = 1e-6;

    private readonly Quantizer _quantizer;
    private readonly double _cellRadius;
    private readonly double _finestStep;
    private readonly double _errorGrowth;
    private Quantizer.Searcher? _idleSearcher;

    public CheckedSearch(Matrix<double> generator, Quantizer quantizer)
    {
        _quantizer = quantizer;
        var factor = Triangular.Decompose(quantizer.Basis).Factor;
        _cellRadius = Math.Sqrt(quantizer.MostEnergy);
        _finestStep = factor.Diagonal().Minimum();

        // A reduced vector inherits the rounding of the sum that made it, and a point of length 1 holds at most so many of each.
        var sumSizes = generator.ColumnNorms(2) * quantizer.Transform.PointwiseAbs();
        _errorGrowth = Epsilon * generator.RowCount * sumSizes.DotProduct(factor.Inverse().RowNorms(2));
    }

    /// <summary>Whether doubles can reduce this basis: it is well conditioned, and no square overflows.</summary>
    public static bool Suits(Matrix<double> generator)
    {
        if (generator.RowCount < generator.ColumnCount || generator.Enumerate().Max(Math.Abs) is not (> 1e-100 and < 1e100))
        {
            return false;
        }

        var factor = Triangular.Decompose(generator).Factor;
        return factor.Diagonal().Minimum() > 0 && factor.RowNorms(2).L2Norm() * factor.Inverse().RowNorms(2).L2Norm() < WorstCondition;
    }

    /// <summary>The closest point, or null for a near tie, a far or invalid target, or a long search.</summary>
    public double[]? Closest(ReadOnlySpan<double> target) => Search(target, excludesOrigin: false, out _);

    /// <summary>A vector that is shortest up to rounding, or null for a long search or a basis that loses too many digits.</summary>
    public double[]? Shortest() => Search(new double[_quantizer.Basis.RowCount], excludesOrigin: true, out _);

    /// <summary>
    /// Refuses a hopeless search for a closest point or, with no target, a shortest one. Says whether it could tell.
    /// </summary>
    public bool Vouches(double[]? target)
    {
        Search(target ?? new double[_quantizer.Basis.RowCount], excludesOrigin: target is null, out bool feasible);
        return feasible;
    }

    /// <summary>Refuses a lattice in which the search for a typical target is hopeless.</summary>
    public void RequireTypicalSearchFeasible()
    {
        if (!SplitsIntoParts())
        {
            SearchForecast.RequireFeasible(_quantizer.CreateSearcher().Tree);
        }
    }

    private double[]? Search(ReadOnlySpan<double> target, bool excludesOrigin, out bool feasible)
    {
        feasible = false;
        double error = _errorGrowth * (Math.Sqrt(Dense.Dot(target, target)) + _cellRadius);
        double margin = 4 * _cellRadius * error;
        bool precise = error < MostError * _finestStep && margin < 1e-3 * _finestStep * _finestStep;

        // In many dimensions even a rough search is worth making: it shows a hopeless one before any long arithmetic.
        if (!precise && !(_quantizer.Basis.ColumnCount > EasyDimension && error < _finestStep))
        {
            return null;
        }

        margin = precise ? margin : 0;

        var searcher = Interlocked.Exchange(ref _idleSearcher, null) ?? _quantizer.CreateSearcher();
        searcher.AimAt(target);
        Span<double> coefficients = stackalloc double[searcher.Tree.Size];
        coefficients[0] = 1;
        var nearest = excludesOrigin
            ? new TwoNearest(coefficients, -margin, searcher.Tree.Weights[0], excludesOrigin)
            : new TwoNearest(coefficients, margin, double.PositiveInfinity, excludesOrigin);
        bool finished = searcher.Enumerator.Enumerate(searcher.Tree, nearest.SquaredRadius, SearchForecast.TrialNodes, ref nearest) != Enumerator.Exhausted;
        double[]? point = null;
        if (precise && finished && nearest.RunnerUp >= nearest.SquaredRadius)
        {
            searcher.ToSpace(coefficients, point = new double[target.Length]);
        }
        else if (!finished && !SplitsIntoParts())
        {
            SearchForecast.RequireFeasible(searcher.Tree, nearest.SquaredRadius);
            feasible = true;
        }

        feasible |= finished;
        Volatile.Write(ref _idleSearcher, searcher);
        return point;
    }

    private bool SplitsIntoParts()
    {
        var gram = _quantizer.Basis.TransposeThisAndMultiply(_quantizer.Basis);
        return OrthogonalParts.Of(gram.RowCount, (i, j) => gram[i, j] == 0).Count > 1;
    }

    // Searches a margin beyond the best point, so that a rival within rounding of it is seen. A negative margin skips such rivals.
    private ref struct TwoNearest(Span<double> coefficients, double margin, double toBeat, bool excludesOrigin) : IEnumerationVisitor
    {
        private readonly Span<double> _coefficients = coefficients;
        private double _best = toBeat;

        public double RunnerUp { get; private set; } = double.PositiveInfinity;

        public readonly double SquaredRadius => _best + margin;

        public double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            if (excludesOrigin && squaredDistance == 0)
            {
                return squaredRadius;
            }

            RunnerUp = Math.Min(RunnerUp, Math.Max(_best, squaredDistance));
            if (squaredDistance < _best)
            {
                _best = squaredDistance;
                point.CopyTo(_coefficients);
            }

            return SquaredRadius;
        }
    }
}
