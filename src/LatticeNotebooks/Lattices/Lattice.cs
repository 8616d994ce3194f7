using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// All integer combinations of a generator's columns. Immutable, and safe to share between threads.
/// It computes in double precision where rounding cannot change the answer, and in exact integers elsewhere.
/// </summary>
public sealed class Lattice
{
    private const int LargestBlockSize = 40;

    // A cancelled computation must not be remembered as a failure.
    private const LazyThreadSafetyMode Retried = LazyThreadSafetyMode.PublicationOnly;

    private readonly Matrix<double> _generator;
    private readonly Lazy<ExactLattice> _exact;
    private readonly Lazy<Quantizer> _quantizer;

    // Null for a basis that doubles cannot reduce.
    private readonly Lazy<CheckedSearch>? _fast;

    /// <summary>The lattice whose basis vectors are the columns of <paramref name="generator"/>. They must be independent, and may be fewer than the rows.</summary>
    public Lattice(Matrix<double> generator)
    {
        ArgumentNullException.ThrowIfNull(generator);
        Require.That(generator.ColumnCount >= 1 && generator.ColumnCount <= Limits.Dimension, nameof(generator),
            $"must have from 1 to {Limits.Dimension} basis vectors, but has {generator.ColumnCount}.");
        Require.That(generator.RowCount >= 1 && generator.RowCount <= Limits.Coordinates, nameof(generator),
            $"must have from 1 to {Limits.Coordinates} rows, but has {generator.RowCount}.");
        Require.That(generator.ForAll(double.IsFinite), nameof(generator), $"must hold only finite numbers.");
        _generator = Matrix<double>.Build.DenseOfMatrix(generator);
        if (CheckedSearch.Suits(_generator))
        {
            _exact = new(() => Exact(), Retried);
            _quantizer = new(() => new Quantizer(_generator), Retried);
            _fast = new(() => new CheckedSearch(_generator, Quantizer), Retried);
        }
        else
        {
            _exact = new(Exact());
            _quantizer = new(() => new Quantizer(WellConditioned), Retried);
        }
    }

    /// <summary>A copy of the generator, as it was given.</summary>
    public Matrix<double> Generator => _generator.Clone();

    /// <summary>The number of basis vectors, m.</summary>
    public int Dimension => _generator.ColumnCount;

    /// <summary>The volume of the Voronoi cell, within the span of the basis.</summary>
    public double Volume => Math.Exp(LogVolume);

    /// <summary>Half the minimum distance, r_pack.</summary>
    public double PackingRadius => ShortestVector().Aggregate(0.0, double.Hypot) / 2;

    /// <summary>The radius of a ball with the cell's volume, r_eff.</summary>
    public double EffectiveRadius => EffectiveRadiusOf(LogVolume, Dimension);

    /// <summary>2·r_pack/r_eff, the packing ratio in Theorem 1 and in the variable bias.</summary>
    public double PackingRatio => 2 * PackingRadius / EffectiveRadius;

    /// <summary>For an ill-conditioned generator, its transform starts from the exactly reduced basis, not from <see cref="Generator"/>.</summary>
    internal Quantizer Quantizer => _quantizer.Value;

    /// <summary>A generator that doubles can reduce.</summary>
    internal Matrix<double> WellConditioned =>
        _fast is null ? WithinRange(_exact.Value.ReducedGenerator()) : _generator;

    private double LogVolume => _fast is null ? _exact.Value.LogVolume : Quantizer.LogVolume;

    /// <summary>The same lattice with an LLL-reduced generator.</summary>
    /// <param name="delta">Lovász's constant δ; nearer to 1 reduces more.</param>
    public Lattice Reduced(double delta = 0.99)
    {
        Require.InRange(delta, 0.26, 0.9999);
        return new(_fast is null ? Exact(delta).ReducedGenerator() : _generator * BasisChange.Lll(_generator, delta));
    }

    /// <summary>
    /// The same lattice with a block Korkine-Zolotarev (BKZ) reduced generator, in which searches take far fewer nodes
    /// than in an LLL-reduced one above about 30 dimensions.
    /// </summary>
    /// <param name="blockSize">From 2 to 40. Larger blocks reduce more, and above 30 they can take minutes.</param>
    public Lattice BlockReduced(int blockSize = BasisChange.UsualBlockSize)
    {
        Require.InRange(blockSize, 2, LargestBlockSize);
        Matrix<double> start = WellConditioned;
        return new(start * BasisChange.Bkz(start, blockSize));
    }

    /// <summary>The closest lattice point to a target. Among exact ties it gives one, the same each time.</summary>
    /// <exception cref="LimitExceededException">The search is too long, or the point too far out for doubles to tell it from its neighbours.</exception>
    public Vector<double> ClosestPoint(Vector<double> target)
    {
        ArgumentNullException.ThrowIfNull(target);
        if (target.Count != _generator.RowCount)
        {
            throw Require.Violation(nameof(target), $"must have {_generator.RowCount} coordinates, but has {target.Count}.");
        }

        double[] coordinates = target.AsArray() ?? target.ToArray();
        if (_fast?.Value.Closest(coordinates) is { } point)
        {
            return new MathNet.Numerics.LinearAlgebra.Double.DenseVector(point);
        }

        Require.That(coordinates.All(double.IsFinite), nameof(target), $"must hold only finite numbers.");
        return CreateVector.Dense(Rounded(_exact.Value.Closest(Array.ConvertAll(coordinates, Fraction.FromDouble))));
    }

    /// <summary>A shortest nonzero vector.</summary>
    /// <exception cref="LimitExceededException">The search is too long.</exception>
    public Vector<double> ShortestVector() => CreateVector.Dense(_fast?.Value.Shortest() ?? Rounded(_exact.Value.Shortest()));

    /// <summary>The number of shortest nonzero vectors, by enumeration. Lengths within one part in 10⁹ count as equal.</summary>
    /// <exception cref="LimitExceededException">The search is too long.</exception>
    public long KissingNumber()
    {
        var searcher = Quantizer.CreateSearcher();
        double squaredRadius = Math.Pow(2 * PackingRadius * (1 + 1e-9), 2);
        var counter = new NonzeroPoints();
        if (searcher.Enumerator.Enumerate(searcher.Tree, squaredRadius, SearchForecast.TrialNodes, ref counter) == Enumerator.Exhausted)
        {
            SearchForecast.RequireFeasible(searcher.Tree, squaredRadius);
            counter = new NonzeroPoints();
            searcher.Enumerator.Enumerate(
                searcher.Tree, squaredRadius, long.MaxValue, ref counter, Supervisor.Current.Cancellation);
        }

        return counter.Count;
    }

    /// <summary>The corners of a plane lattice's Voronoi cell around the origin, anticlockwise: four for a rectangle, otherwise six.</summary>
    public IReadOnlyList<Vector<double>> VoronoiCell() => _generator is { RowCount: 2, ColumnCount: 2 }
        ? PlaneCell.Corners(Quantizer.Basis.Column(0), Quantizer.Basis.Column(1))
        : throw new InvalidOperationException($"A Voronoi cell is listed only for a 2×2 generator, but this one is {_generator.RowCount}×{Dimension}.");

    /// <summary>The mean energy per dimension of a point uniform on the Voronoi cell, σ², by sampling.</summary>
    /// <param name="precision">The relative standard error to aim for.</param>
    /// <param name="seed">Chooses the samples.</param>
    public Estimate SecondMoment(double precision = 1e-3, long seed = 1)
    {
        Require.InRange(precision, 1e-5, 1);
        return SecondMomentSampler.Estimate(Quantizer, paths: null, precision, seed);
    }

    internal static double EffectiveRadiusOf(double logVolume, int dimension) =>
        Math.Exp((logVolume + SpecialFunctions.GammaLn(dimension / 2.0 + 1)) / dimension) / Math.Sqrt(Math.PI);

    private static Matrix<double> WithinRange(Matrix<double> reduced) =>
        reduced.EnumerateColumns().Select(column => column.InfinityNorm()).ToArray() is var sizes && sizes.Min() > 1e-70 && sizes.Max() < Math.Min(1e70, 1e12 * sizes.Min())
            ? reduced
            : throw new LimitExceededException(
                "This needs reduced basis vectors with lengths from 1e-70 to 1e70 and within a factor 1e12 of each other. Closest and shortest points work at any scale.");

    private ExactLattice Exact(double delta = TriangularReduction.StrongDelta) =>
        new([.. _generator.ToColumnArrays().Select(column => Array.ConvertAll(column, Fraction.FromDouble))], "generator", delta);

    private double[] Rounded(Fraction[] point)
    {
        double[] rounded = Array.ConvertAll(point, entry => entry.ToDouble());
        return _exact.Value.Identifies(rounded, point) ? rounded : throw new LimitExceededException(
            "The lattice point is too far out for doubles to tell it from its neighbours. The command 'lattice-notebooks closest' prints every digit.");
    }

    private struct NonzeroPoints : IEnumerationVisitor
    {
        public long Count { get; private set; }

        public double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            Count += squaredDistance > 0 ? 1 : 0;
            return squaredRadius;
        }
    }
}
