using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>A lattice whose numbers are taken exactly as given, scaled to integers and reduced. Immutable once built.</summary>
internal sealed class ExactLattice
{
    private const int BlockSize = 20;

    // A fraction with a longer numerator has 14 digits or more: some program's rounding of another number.
    private const int MostTypedBits = 44;

    private readonly int _coordinates;
    private readonly BigInteger _scale;
    private readonly IntegerBasis _reduced;
    private readonly Lazy<IntegerBasis[]> _parts;

    /// <summary>The lattice of these basis vectors, which are refused under the name <paramref name="parameter"/> if dependent.</summary>
    public ExactLattice(Fraction[][] vectors, string parameter, double delta = TriangularReduction.StrongDelta)
    {
        _coordinates = vectors[0].Length;
        Require.That(vectors.Length <= _coordinates, parameter,
            $"is singular: {vectors.Length} basis vectors of {_coordinates} coordinates cannot be independent. Are rows and columns the right way round?");
        _scale = CommonDenominator(vectors.SelectMany(vector => vector));

        // Each vector carries its coefficients in the given basis, to tell afterwards how much rounding went into it.
        BigInteger[][] integers = [.. vectors.Select((vector, i) =>
            Scaled(vector, _scale).Concat(Enumerable.Range(0, vectors.Length).Select(j => new BigInteger(i == j ? 1 : 0))).ToArray())];
        var approximate = Approximate(vectors);
        var budget = new WorkBudget();
        _reduced = new IntegerBasis(CheckedSearch.Suits(approximate) ? Combine(integers, Quantizer.LllTransform(approximate, delta)) : integers, _coordinates, budget);
        Require.That(_reduced.FirstDependent is null, parameter,
            $"is singular: its basis vectors must be independent, but vector {_reduced.FirstDependent + 1} is {(_reduced.FirstDependent == 0 ? "zero" : "a combination of those before it")}.");
        _reduced.Reduce(delta, budget);
        Require.That(!IsRoundingNoise(vectors), parameter,
            $"is singular up to rounding: its basis vectors must be independent, but a combination of them is no longer than the error in their last digits.");
        _parts = new(Split);
    }

    /// <summary>The natural logarithm of the volume.</summary>
    public double LogVolume => BigInteger.Log(_reduced.Determinants[^1]) / 2 - _reduced.Count * BigInteger.Log(_scale);

    /// <summary>The LLL-reduced generator, each entry rounded once.</summary>
    public Matrix<double> ReducedGenerator() =>
        Matrix<double>.Build.Dense(_coordinates, _reduced.Count, (row, column) => Fraction.Quotient(_reduced.Vectors[column][row], _scale));

    /// <summary>One closest point from scratch. Doubles go first where they can, only to refuse a hopeless search at once.</summary>
    public static Fraction[] Closest(Fraction[][] vectors, string parameter, Fraction[] target)
    {
        var approximate = Approximate(vectors);
        if (vectors.Length > CheckedSearch.EasyDimension && CheckedSearch.Suits(approximate))
        {
            _ = new CheckedSearch(approximate, new Quantizer(approximate)).Closest(Array.ConvertAll(target, entry => entry.ToDouble()));
        }

        return new ExactLattice(vectors, parameter).Closest(target);
    }

    public Fraction[] Closest(Fraction[] target)
    {
        var (numerators, denominator) = InLatticeUnits(target);
        var budget = new WorkBudget();
        var point = new BigInteger[_coordinates];
        foreach (var part in _parts.Value)
        {
            IntegerBasis.AddMultiple(point, PointOf(part, ExactSearch.Closest(part, numerators, denominator, budget)), 1);
        }

        return InUsersUnits(point);
    }

    public Fraction[] Shortest()
    {
        var budget = new WorkBudget();
        return InUsersUnits(_parts.Value.Select(part => PointOf(part, ExactSearch.Shortest(part, budget))).MinBy(vector => _reduced.Dot(vector, vector))!);
    }

    /// <summary>Whether doubles near a lattice point lie well inside its cell, and so still tell which point it is.</summary>
    public bool Identifies(double[] rounded, Fraction[] point)
    {
        if (!rounded.All(double.IsFinite))
        {
            return false;
        }

        var (error, denominator) = InLatticeUnits([.. rounded.Select(Fraction.FromDouble)]);
        IntegerBasis.AddMultiple(error, Scaled(point, _scale), -denominator);
        return error.All(entry => entry.IsZero) || _reduced.Project(error, _reduced.Count, new WorkBudget()).Slopes
            .Select((slope, level) => 4 * BigInteger.Abs(slope) < denominator * _reduced.Determinants[level + 1]).All(inside => inside);
    }

    private static Matrix<double> Approximate(Fraction[][] vectors) =>
        Matrix<double>.Build.Dense(vectors[0].Length, vectors.Length, (row, column) => vectors[column][row].ToDouble());

    private static BigInteger CommonDenominator(IEnumerable<Fraction> numbers) =>
        numbers.Select(number => number.Denominator).Distinct().Aggregate((a, b) => a / BigInteger.GreatestCommonDivisor(a, b) * b);

    private static BigInteger[] Scaled(Fraction[] vector, BigInteger scale) => [.. vector.Select(entry => entry.Numerator * (scale / entry.Denominator))];

    // Applies a change of basis that doubles found, if an integer inverse proves that it keeps the lattice.
    private static BigInteger[][] Combine(BigInteger[][] vectors, Matrix<double> transform)
    {
        var inverse = transform.Inverse().PointwiseRound();
        if (!(transform.InfinityNorm() * inverse.InfinityNorm() < 1e15 && (transform * inverse).Equals(Matrix<double>.Build.DenseIdentity(vectors.Length))))
        {
            return vectors;
        }

        return [.. transform.EnumerateColumns().Select(column => Sum(vectors, [.. column.Select(entry => new BigInteger(entry))]))];
    }

    private static BigInteger[] Sum(BigInteger[][] vectors, BigInteger[] coefficients)
    {
        var sum = new BigInteger[vectors[0].Length];
        for (int i = 0; i < vectors.Length; i++)
        {
            IntegerBasis.AddMultiple(sum, vectors[i], coefficients[i]);
        }

        return sum;
    }

    private BigInteger[] PointOf(IntegerBasis part, BigInteger[] coefficients) => Sum(part.Vectors, coefficients)[.._coordinates];

    private Fraction[] InUsersUnits(BigInteger[] point) => [.. point.Select(entry => new Fraction(entry, _scale))];

    private (BigInteger[] Numerators, BigInteger Denominator) InLatticeUnits(Fraction[] point)
    {
        Fraction[] scaled = [.. point.Select(entry => new Fraction(entry.Numerator * _scale, entry.Denominator))];
        var denominator = CommonDenominator(scaled);
        return (Scaled(scaled, denominator), denominator);
    }

    // (0.1, 0.2) and (0.3, 0.6) are independent as doubles, but the lattice that they span is an accident of rounding.
    private bool IsRoundingNoise(Fraction[][] given)
    {
        BigInteger[] rounded = [.. given.Select(vector => Scaled([.. vector.Where(entry => !entry.Denominator.IsOne && entry.Numerator.GetBitLength() > MostTypedBits)], _scale)
            .Aggregate(BigInteger.Zero, (sum, entry) => sum + BigInteger.Abs(entry)))];
        return _reduced.Vectors.Any(vector =>
        {
            var noise = vector.Skip(_coordinates).Zip(rounded, (coefficient, size) => BigInteger.Abs(coefficient) * size).Aggregate(BigInteger.Add) >> 49;
            return _reduced.Dot(vector, vector) <= noise * noise;
        });
    }

    private IntegerBasis[] Split()
    {
        var budget = new WorkBudget();
        var vectors = _reduced.Vectors;
        var parts = OrthogonalParts.Of(vectors.Length, (i, j) => _reduced.Dot(vectors[i], vectors[j]).IsZero);
        return [.. parts.Select(part => Strengthened(parts.Count == 1 ? _reduced : new IntegerBasis([.. part.Select(i => vectors[i])], _coordinates, budget), budget))];
    }

    // Block reduction shortens a search in many dimensions by orders of magnitude.
    private IntegerBasis Strengthened(IntegerBasis basis, WorkBudget budget)
    {
        if (basis.Count <= BlockSize || basis.ToTree(0, basis.Count) is var tree && !(tree.Weights.Max() < 1e100 * tree.Weights.Min()))
        {
            return basis;
        }

        var reduction = new TriangularReduction(tree);
        reduction.Bkz(BlockSize);
        return new IntegerBasis(Combine(basis.Vectors, Matrix<double>.Build.Dense(basis.Count, basis.Count, reduction.Transform)), _coordinates, budget);
    }
}
