using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// A nested lattice space-time code. A message is a coset of the shaping lattice Λs in the coding lattice Λc,
/// and the transmitter sends (codeword − dither) mod Λs. Λs is scaled to second moment 1/2 per dimension, which meets the power constraint.
/// </summary>
public sealed class LastCode : SpaceTimeCode
{
    internal const int LargestNesting = 1 << 20;

    private readonly Matrix<double> _messageBasis;
    private readonly double[] _toMessage;
    private readonly int[] _digits;

    internal LastCode(Lattice shaping, int transmitAntennas, int length, Nesting pair)
        : base("LAST", transmitAntennas, length, pair.Bits / length, pair.MessageBasis(shaping.Generator) * pair.Transform)
    {
        ShapingLattice = shaping;
        Pair = pair;
        _messageBasis = pair.MessageBasis(shaping.Generator);
        _toMessage = pair.Transform.ToRowMajorArray();
        _digits = [.. Enumerable.Range(0, Dimension).Where(i => pair.Moduli[i] > 1)];
        DigitSizes = [.. _digits.Select(i => pair.Moduli[i])];
    }

    /// <summary>Λs, at the scale at which it is used.</summary>
    public Lattice ShapingLattice { get; }

    /// <summary>Λc, with the basis that decoders search in.</summary>
    public Lattice CodingLattice => new(Generator);

    /// <summary>Q if Λc = Λs/Q, so that R = 2M·log₂Q; null for a pair that is not self-similar.</summary>
    public int? Nesting => Pair.Ratio;

    /// <summary>Digit i of a message runs from 0 to DigitSizes[i] − 1. A self-similar code has m digits of size Q.</summary>
    public IReadOnlyList<int> DigitSizes { get; }

    internal Nesting Pair { get; }

    internal override double MostEnergy => ShapingLattice.Quantizer.MostEnergy;

    /// <summary>A ready code. For m = 2MT of 12, 16, 20 and 30 its lattice ships with the library; otherwise it is <see cref="Loeliger"/>'s with seed 1.</summary>
    /// <param name="transmitAntennas">M.</param>
    /// <param name="length">T.</param>
    /// <param name="nesting">Q.</param>
    public static LastCode BuiltIn(int transmitAntennas, int length, int nesting = 2) =>
        ShippedLattices.Find(CheckedDimension(transmitAntennas, length, nesting)) is var (generator, secondMoment)
            ? Scaled(generator, secondMoment, transmitAntennas, length, nesting)
            : Loeliger(transmitAntennas, length, nesting);

    /// <summary>A code on the best of many draws from Loeliger's ensemble, as in <see cref="ConstructionA.Loeliger"/>.</summary>
    public static LastCode Loeliger(
        int transmitAntennas, int length, int nesting = 2, long seed = 1, int prime = 257, int? informationSymbols = null, int? draws = null)
    {
        int dimension = CheckedDimension(transmitAntennas, length, nesting);
        return FromGenerator(ConstructionA.Loeliger(dimension, prime, informationSymbols, seed, draws).Generator, transmitAntennas, length, nesting);
    }

    /// <summary>A self-similar code on any shaping lattice.</summary>
    /// <param name="generator">2MT×2MT at any scale, a basis vector in each column. Decoders search in this basis as it is, so reduce it first.</param>
    /// <param name="transmitAntennas">M.</param>
    /// <param name="length">T.</param>
    /// <param name="nesting">Q.</param>
    public static LastCode FromGenerator(Matrix<double> generator, int transmitAntennas, int length, int nesting = 2)
    {
        int dimension = CheckedDimension(transmitAntennas, length, nesting);
        Require.That(generator.RowCount == dimension && generator.ColumnCount == dimension, nameof(generator),
            $"must be {dimension}×{dimension} (2MT for M = {transmitAntennas} and T = {length}), but is {generator.RowCount}×{generator.ColumnCount}.");
        Require.That(generator.ForAll(double.IsFinite), nameof(generator), $"must hold only finite numbers.");

        // A power of two brings any scale near 1 without rounding.
        double largest = generator.Enumerate().Max(Math.Abs);
        var lattice = new Lattice(generator.Map(entry => largest > 0 ? Math.ScaleB(entry, -Math.ILogB(largest)) : 0));
        return Scaled(lattice.Generator, SecondMomentSampler.Estimate(lattice.Quantizer).Value, transmitAntennas, length, nesting);
    }

    /// <summary>The self-similar code Λs/Q on the same shaping lattice.</summary>
    public LastCode WithNesting(int nesting) =>
        new(ShapingLattice, TransmitAntennas, Length, LatticeNotebooks.Nesting.SelfSimilar(CheckedDimension(TransmitAntennas, Length, nesting), nesting));

    /// <summary>
    /// The code on the same shaping lattice with a given rate. Where no Q gives that rate, Λc refines Λs by a binary code,
    /// the best of seeded draws by minimum distance, and its basis is LLL-reduced.
    /// </summary>
    /// <param name="rate">R in bits per channel use: 2M·log₂Q for a whole Q, or a whole number of bits in T channel uses.</param>
    /// <param name="seed">Chooses the draws.</param>
    /// <param name="draws">How many to choose from. If null, 200, and fewer above 32 dimensions.</param>
    public LastCode WithRate(double rate, long seed = 1, int? draws = null)
    {
        Require.InRange(rate, 1.0 / Length, 2 * TransmitAntennas * Math.Log2(LargestNesting));
        if (WholeNumberNear(Math.Pow(2, rate / (2 * TransmitAntennas))) is int nesting)
        {
            return WithNesting(nesting);
        }

        int bits = WholeNumberNear(rate * Length) ?? throw Require.Violation(nameof(rate),
            $"must be 2M·log₂Q for a whole Q, or give a whole number of bits in T = {Length} channel uses, but is {rate}.");
        return new LastCode(ShapingLattice, TransmitAntennas, Length, LatticeNotebooks.Nesting.Binary(ShapingLattice.Generator, bits, seed, draws));
    }

    /// <summary>The point of Λc in the Voronoi cell of Λs that stands for a message.</summary>
    public Vector<double> Codeword(IReadOnlyList<int> message)
    {
        Require.That(message.Count == _digits.Length, nameof(message), $"must have {_digits.Length} digits, but has {message.Count}.");
        Vector<double> coefficients = Vector<double>.Build.Dense(Dimension);
        for (int i = 0; i < _digits.Length; i++)
        {
            coefficients[_digits[i]] = Require.InRange(message[i], 0, DigitSizes[i] - 1, $"{nameof(message)}[{i}]");
        }

        return Fold(_messageBasis * coefficients);
    }

    /// <summary>A dither uniform on the Voronoi cell of Λs.</summary>
    public Vector<double> DrawDither(long seed)
    {
        var random = new RandomStream(seed, Purpose.Dither, 0);
        var dither = new double[Dimension];
        ShapingLattice.Quantizer.CreateSearcher().DrawFromCell(ref random, dither);
        return Vector<double>.Build.Dense(dither);
    }

    /// <summary>The M×T matrix X that carries (codeword − dither) mod Λs.</summary>
    public Matrix<System.Numerics.Complex> Encode(IReadOnlyList<int> message, Vector<double> dither) =>
        ToMatrix(Fold(Codeword(message) - Vector<double>.Build.Dense(ShiftOf(dither))));

    /// <summary>A vector mod Λs: what is left after taking away its closest point of Λs.</summary>
    public Vector<double> Fold(Vector<double> vector) => vector - ShapingLattice.ClosestPoint(vector);

    internal static int? WholeNumberNear(double value) =>
        Math.Abs(value - Math.Round(value)) < 1e-9 * value && value < int.MaxValue ? (int)Math.Round(value) : null;

    internal override int[] MessageOf(ReadOnlySpan<double> point)
    {
        var message = new int[_digits.Length];
        for (int i = 0; i < message.Length; i++)
        {
            message[i] = Digit(_digits[i], point);
        }

        return message;
    }

    internal override Codebook CreateCodebook() => new Voronoi(this);

    internal override double[] ShiftOf(Vector<double>? dither)
    {
        Require.That(dither?.Count == Dimension && dither.ForAll(double.IsFinite), nameof(dither), $"must be {Dimension} finite numbers.");
        return dither!.ToArray();
    }

    private static int CheckedDimension(int transmitAntennas, int length, int nesting)
    {
        Require.InRange(transmitAntennas, 1, Limits.TransmitAntennas);
        Require.InRange(length, 1, Limits.NestedCodeDimension / 2);
        Require.InRange(nesting, 2, LargestNesting);
        int dimension = 2 * transmitAntennas * length;
        Require.That(dimension <= Limits.NestedCodeDimension, nameof(length),
            $"must keep the dimension 2MT within the limit of {Limits.NestedCodeDimension}, but M = {transmitAntennas} and T = {length} give {dimension}.");
        return dimension;
    }

    private static LastCode Scaled(Matrix<double> generator, double secondMoment, int transmitAntennas, int length, int nesting) =>
        new(new Lattice(generator * Math.Sqrt(0.5 / secondMoment)), transmitAntennas, length, LatticeNotebooks.Nesting.SelfSimilar(generator.ColumnCount, nesting));

    private int Digit(int index, ReadOnlySpan<double> point)
    {
        double coefficient = Dense.Dot(_toMessage.AsSpan(index * Dimension, Dimension), point), size = Pair.Moduli[index];
        return (int)(coefficient - size * Math.Floor(coefficient / size));
    }

    private sealed class Voronoi(LastCode code) : Codebook
    {
        private readonly Quantizer.Searcher _shaping = code.ShapingLattice.Quantizer.CreateSearcher();
        private readonly int _range = code.Pair.Moduli.Max();

        public override Mistakes Lost => new(true);

        // With a uniform dither the signal is uniform on the cell and independent of the message (the crypto lemma).
        // So the two are drawn and the dither follows from them: one closest point a frame, where the encoder needs three.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Draw(ref RandomStream random, Span<double> point, Span<double> signal)
        {
            _shaping.DrawFromCell(ref random, signal);
            for (int i = 0; i < point.Length; i++)
            {
                point[i] = random.NextBelow(_range);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Mistakes Compare(ReadOnlySpan<double> sent, ReadOnlySpan<double> decided)
        {
            foreach (int digit in code._digits)
            {
                if (code.Digit(digit, sent) != code.Digit(digit, decided))
                {
                    return Lost;
                }
            }

            return default;
        }

        public override bool Contains(ReadOnlySpan<double> point, ReadOnlySpan<double> signal)
        {
            ReadOnlySpan<double> closest = _shaping.Closest(signal);
            return Dense.Dot(closest, closest) == 0;
        }
    }
}
