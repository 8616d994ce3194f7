using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>A lattice whose numbers are taken exactly as given, scaled to integers and reduced. Immutable once built.</summary>
internal sealed class ExactLattice
{
    // A fraction with a longer numerator has 14 digits or more: some program's rounding of another number.
    private const int MostTypedBits = 44;

    private const int UsualCandidates = 64;

    private readonly int _coordinates;
    private readonly BigInteger _scale;
    private readonly BigInteger[][] _rough;
    private readonly Lazy<CheckedSearch?> _scout;
    private readonly IntegerBasis _reduced;
    private readonly Lazy<IntegerBasis[]> _parts;

    /// <summary>The lattice of these basis vectors, which are refused under the name <paramref name="parameter"/> if dependent.</summary>
    public ExactLattice(Fraction[][] vectors, string parameter, double delta = TriangularReduction.StrongDelta)
        : this(vectors, parameter, delta, beforeLongArithmetic: null)
    {
    }

    private ExactLattice(
        Fraction[][] vectors, string parameter, double delta, Action<ExactLattice, double>? beforeLongArithmetic)
    {
        _coordinates = vectors[0].Length;
        Require.That(vectors.Length <= _coordinates, parameter,
            $"is singular: {vectors.Length} basis vectors of {_coordinates} coordinates cannot be independent. Are rows and columns the right way round?");
        _scale = CommonDenominator(vectors.SelectMany(vector => vector));

        var budget = new WorkBudget();
        budget.Multiply((double)vectors.Length * _coordinates, _scale, 0);

        // Each vector carries its coefficients in the given basis, to tell afterwards how much rounding went into it.
        BigInteger[][] integers = [.. vectors.Select((vector, i) =>
            Scaled(vector, _scale).Concat(Enumerable.Range(0, vectors.Length).Select(j => new BigInteger(i == j ? 1 : 0))).ToArray())];
        _rough = RoughReduction.Reduce(integers, _coordinates, delta, budget);
        _scout = new(Scout, LazyThreadSafetyMode.PublicationOnly);
        bool isTame = CheckedSearch.Suits(RoughReduction.Leading(_rough, _coordinates, bits: 0));
        double work = OrthogonalisationWork(isTame);
        WorkBudget.RequireWithinLimit(work);
        beforeLongArithmetic?.Invoke(this, work);

        _reduced = new IntegerBasis([.. _rough.Select(vector => vector.ToArray())], _coordinates);
        if (_reduced.FirstDependent is not null
            && new IntegerBasis(integers, _coordinates).FirstDependent is int dependent)
        {
            string fault = dependent == 0 ? "zero" : "a combination of those before it";
            throw Require.Violation(parameter,
                $"is singular: its basis vectors must be independent, but vector {dependent + 1} is {fault}.");
        }

        // Where doubles could finish the reduction, this only confirms it.
        _reduced.Reduce(delta, isTame ? WorkBudget.Unlimited : budget);
        Require.That(!IsRoundingNoise(vectors), parameter,
            $"is singular up to rounding: its basis vectors must be independent, but a combination of them is no longer than the error in their last digits.");
        _parts = new(Split, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The natural logarithm of the volume.</summary>
    public double LogVolume => BigInteger.Log(_reduced.Determinants[^1]) / 2 - _reduced.Count * BigInteger.Log(_scale);

    /// <summary>The LLL-reduced generator, each entry rounded once.</summary>
    public Matrix<double> ReducedGenerator() =>
        Matrix<double>.Build.Dense(_coordinates, _reduced.Count, (row, column) => Fraction.Quotient(_reduced.Vectors[column][row], _scale));

    /// <summary>One closest point from scratch. Doubles go first where they can, only to refuse a hopeless search at once.</summary>
    public static Fraction[] Closest(Fraction[][] vectors, string parameter, Fraction[] target)
    {
        bool vouched = false;
        var lattice = new ExactLattice(vectors, parameter, TriangularReduction.StrongDelta, (rough, work) =>
        {
            vouched = rough.IsVouchedFor(target);
            if (!vouched && work > WorkBudget.Allowance / 4)
            {
                rough._scout.Value?.RequireTypicalSearchFeasible();
            }
        });
        return lattice.Closest(target, vouched);
    }

    public Fraction[] Closest(Fraction[] target) => Closest(target, IsVouchedFor(target));

    public Fraction[] Shortest()
    {
        var budget = SearchBudget(IsVouchedFor(target: null));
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
        return error.All(entry => entry.IsZero) || _reduced.Project(error, _reduced.Count, WorkBudget.Unlimited).Slopes
            .Select((slope, level) => 4 * BigInteger.Abs(slope) < denominator * _reduced.Determinants[level + 1]).All(inside => inside);
    }

    private static BigInteger CommonDenominator(IEnumerable<Fraction> numbers) =>
        numbers.Select(number => number.Denominator).Distinct().Aggregate((a, b) => a / BigInteger.GreatestCommonDivisor(a, b) * b);

    private static BigInteger[] Scaled(Fraction[] vector, BigInteger scale) => [.. vector.Select(entry => entry.Numerator * (scale / entry.Denominator))];

    private Fraction[] Closest(Fraction[] target, bool vouched)
    {
        var (numerators, denominator) = InLatticeUnits(target);
        var budget = SearchBudget(vouched);
        var point = new BigInteger[_coordinates];
        foreach (var part in _parts.Value)
        {
            IntegerBasis.AddMultiple(
                point, PointOf(part, ExactSearch.Closest(part, numerators, denominator, budget)), 1);
        }

        return InUsersUnits(point);
    }

    /// <summary>However long the integers are, a search may judge the candidates that an ordinary one meets.</summary>
    private WorkBudget SearchBudget(bool vouched)
    {
        long bits = _reduced.Determinants.Max(determinant => determinant.GetBitLength());
        double candidates = UsualCandidates * 4.0 * _reduced.Count * WorkBudget.Product(bits, bits);
        double allowance = vouched ? double.PositiveInfinity : WorkBudget.Allowance + candidates;
        return new WorkBudget(allowance) { IsVouchedFor = vouched };
    }

    /// <summary>
    /// The lattice in doubles, with entries below 1, if it has many dimensions and doubles can hold it.
    /// </summary>
    private CheckedSearch? Scout() => _rough.Length > CheckedSearch.EasyDimension
        && RoughReduction.Leading(_rough, _coordinates, bits: 0) is var basis && CheckedSearch.Suits(basis)
            ? new CheckedSearch(basis, new Quantizer(basis))
            : null;

    private bool IsVouchedFor(Fraction[]? target)
    {
        if (_scout.Value is not CheckedSearch scout)
        {
            return false;
        }

        return scout.Vouches(target is not null && InLatticeUnits(target) is var (numerators, denominator)
            ? RoughReduction.Remainder(_rough, numerators, denominator)
            : null);
    }

    private double OrthogonalisationWork(bool isTame)
    {
        // Where doubles cannot find the Gram-Schmidt lengths, the vectors' own lengths bound them.
        long bits = RoughReduction.Bits(_rough, _coordinates);
        var basis = RoughReduction.Leading(_rough, _coordinates, bits: 0);
        double[] lengthBits = isTame
            ? [.. Triangular.Decompose(basis).Factor.Diagonal().Select(length => Math.Log2(length) + bits)]
            : [.. _rough.Select(vector => (double)RoughReduction.Bits([vector], _coordinates))];
        return IntegerBasis.Work(lengthBits, _coordinates);
    }

    private BigInteger[] PointOf(IntegerBasis part, BigInteger[] coefficients) =>
        IntegerBasis.Sum(part.Vectors, coefficients)[.._coordinates];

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
        var vectors = _reduced.Vectors;
        var parts = OrthogonalParts.Of(vectors.Length, (i, j) => _reduced.Dot(vectors[i], vectors[j]).IsZero);
        return [.. parts.Select(part => Strengthened(
            parts.Count == 1 ? _reduced : new IntegerBasis([.. part.Select(i => vectors[i])], _coordinates)))];
    }

    // Block reduction shortens a search in many dimensions by orders of magnitude.
    private IntegerBasis Strengthened(IntegerBasis basis)
    {
        if (basis.Count <= BasisChange.UsualBlockSize
            || (basis.ToTree(0, basis.Count) is var tree && !(tree.Weights.Max() < 1e100 * tree.Weights.Min())))
        {
            return basis;
        }

        var reduction = new TriangularReduction(tree);
        reduction.Bkz(BasisChange.UsualBlockSize);
        var transform = reduction.Transform;
        return new IntegerBasis(RoughReduction.Combine(basis.Vectors, transform), _coordinates);
    }
}
