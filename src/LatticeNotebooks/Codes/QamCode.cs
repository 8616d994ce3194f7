using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace LatticeNotebooks;

/// <summary>
/// Gray-labelled square QAM or BPSK symbols, sent as they are or through a linear-dispersion code. A message is a list
/// of bits. Integers 2i and 2i + 1 are the levels of symbol i's real and imaginary parts. Under BPSK, and where the
/// integers are odd in number, each is a real symbol by itself.
/// </summary>
public sealed class QamCode : SpaceTimeCode
{
    private const int LargestOrder = 1 << 20;

    private readonly int _bitsPerLevel;
    private readonly double[] _shift;

    internal QamCode(string name, int transmitAntennas, int length, int order, Matrix<double> generator)
        : base(name, transmitAntennas, length, (double)generator.ColumnCount * BitsPerLevel(order) / length, generator)
    {
        Order = order;
        _bitsPerLevel = BitsPerLevel(order);
        _shift = (generator.RowSums() * ((Levels - 1) / 2.0)).ToArray();
        Matrix<double> gram = generator.TransposeThisAndMultiply(generator);
        MostEnergy = gram.Enumerate().Sum(Math.Abs) * (Levels - 1) * (Levels - 1) / 4;
        Matrix<double> skew = gram * (Dimension / gram.Trace()) - Matrix<double>.Build.DenseIdentity(Dimension);
        Constellation = new Constellation(Levels, _shift, Symbols, Bits, skew.FrobeniusNorm() < 1e-12);
    }

    /// <summary>The number of points in the constellation.</summary>
    public int Order { get; }

    /// <summary>The symbols in a frame.</summary>
    public int Symbols => Order == 2 || Dimension % 2 == 1 ? Dimension : Dimension / 2;

    /// <summary>The bits in a frame.</summary>
    public int Bits => Dimension * _bitsPerLevel;

    /// <summary>The amplitudes on each axis: √Order, or 2 for BPSK.</summary>
    internal int Levels => 1 << _bitsPerLevel;

    internal override double MostEnergy { get; }

    /// <summary>One symbol from each antenna in one channel use (spatial multiplexing, V-BLAST).</summary>
    public static QamCode Uncoded(int transmitAntennas, int order) =>
        Build("Uncoded", Require.InRange(transmitAntennas, 1, Limits.TransmitAntennas), order,
            symbols => Matrix<Complex>.Build.DenseOfColumnArrays(symbols));

    /// <summary>Alamouti's orthogonal code: two symbols from two antennas in two channel uses.</summary>
    public static QamCode Alamouti(int order) =>
        Build("Alamouti", 2, order, s => Matrix<Complex>.Build.DenseOfRowArrays([s[0], -Complex.Conjugate(s[1])], [s[1], Complex.Conjugate(s[0])]));

    /// <summary>The Golden code of Belfiore, Rekaya and Viterbo: four symbols from two antennas in two channel uses.</summary>
    public static QamCode Golden(int order)
    {
        double theta = (1 + Math.Sqrt(5)) / 2;
        static Complex Layer(Complex first, Complex second, double root) => new Complex(1, 1 - root) * (first + second * root);
        return Build("Golden", 4, order, s => Matrix<Complex>.Build.DenseOfRowArrays(
            [Layer(s[0], s[1], theta), Layer(s[2], s[3], theta)],
            [Complex.ImaginaryOne * Layer(s[2], s[3], 1 - theta), Layer(s[0], s[1], 1 - theta)]));
    }

    /// <summary>
    /// The linear-dispersion code X = c·Σ sₖ·Aₖ. Each real symbol sₖ is Gray-labelled √Order-PAM, or ±1 for order 2,
    /// and c gives each entry of X unit mean energy. The matrices need be neither orthogonal nor independent.
    /// </summary>
    /// <param name="matrices">A₁ … A_K, each M×T.</param>
    /// <param name="order">2 for BPSK, or a power of 4.</param>
    /// <param name="family">What captions and stored results call the code.</param>
    public static QamCode FromDispersion(
        IReadOnlyList<Matrix<Complex>> matrices, int order, string family = "Dispersion")
    {
        ArgumentNullException.ThrowIfNull(matrices);
        bool isSquare = order is >= 4 and <= LargestOrder && order == 1 << (2 * BitsPerLevel(order));
        Require.That(order == 2 || isSquare, nameof(order),
            $"must be 2 for BPSK or a power of 4 (4, 16, 64, … {LargestOrder}), but is {order}.");
        Require.That(matrices.Count >= 1 && matrices.Count <= Limits.Dimension, nameof(matrices),
            $"must have from 1 to {Limits.Dimension} matrices, one for each real symbol, but has {matrices.Count}.");
        (int antennas, int length) = (matrices[0].RowCount, matrices[0].ColumnCount);
        Require.That(
            matrices.All(matrix => (matrix.RowCount, matrix.ColumnCount) == (antennas, length)), nameof(matrices),
            $"must all be {antennas}×{length}, as the first is.");
        (int most, int longest, int largest) = (Limits.TransmitAntennas, Limits.Dimension, Limits.Coordinates);
        Require.That(
            antennas <= most && length <= longest && antennas * length > 0 && 2 * antennas * length <= largest,
            nameof(matrices),
            $"must be M×T with M ≤ {most}, T ≤ {longest} and 2MT ≤ {largest}, but are {antennas}×{length}.");
        Matrix<double> generator = Matrix<double>.Build.DenseOfColumnVectors(matrices.Select(RealModel.ToVector));
        Require.That(generator.ForAll(double.IsFinite) && generator.Exists(entry => entry != 0), nameof(matrices),
            $"must hold only finite numbers, not all of them zero.");

        generator = Scaling.NearOne(generator, generator);
        double levelVariance = (Math.Max(order, 4) - 1) / 12.0;
        double scale = Math.Sqrt(antennas * length / levelVariance) / generator.FrobeniusNorm();
        string name = order == 2 ? $"{family} BPSK" : FormattableString.Invariant($"{family} {order}-QAM");
        return new QamCode(name, antennas, length, order, generator * scale);
    }

    /// <summary>The M×T matrix X that carries these bits.</summary>
    public Matrix<Complex> Encode(IReadOnlyList<int> message)
    {
        Require.That(message.Count == Bits && message.All(bit => bit is 0 or 1), nameof(message), $"must be {Bits} bits, each 0 or 1.");

        // A level's binary digits are the running parities of its Gray label.
        double[] point = [.. message.Chunk(_bitsPerLevel).Select(label => (double)label.Aggregate(0, (level, bit) => 2 * level + (bit ^ (level & 1))))];
        var signal = new double[SignalLength];
        Modulate(point, signal);
        return ToMatrix(RealVector.Build.Dense(signal));
    }

    internal override int[] MessageOf(ReadOnlySpan<double> point)
    {
        var bits = new int[Bits];
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = (Label(point[i / _bitsPerLevel]) >> (_bitsPerLevel - 1 - i % _bitsPerLevel)) & 1;
        }

        return bits;
    }

    internal override Codebook CreateCodebook() => new Box(this);

    internal override double[] ShiftOf(RealVector? dither)
    {
        Require.That(dither is null, nameof(dither), $"must be left out for a QAM code.");
        return _shift;
    }

    private static int BitsPerLevel(int order) => Math.Max(1, BitOperations.Log2((uint)order) / 2);

    /// <summary>
    /// The code of a real-linear arrangement of complex symbols. BPSK leaves their imaginary parts empty.
    /// </summary>
    private static QamCode Build(string family, int symbols, int order, Func<Complex[], Matrix<Complex>> arrange)
    {
        Complex[] parts = order == 2 ? [Complex.One] : [Complex.One, Complex.ImaginaryOne];
        IEnumerable<Matrix<Complex>> matrices =
            from symbol in Enumerable.Range(0, symbols)
            from part in parts
            select arrange([.. Enumerable.Range(0, symbols).Select(i => i == symbol ? part : Complex.Zero)]);
        return FromDispersion([.. matrices], order, family);
    }

    private void Modulate(ReadOnlySpan<double> point, Span<double> signal)
    {
        Dense.Multiply(Columns, point, signal);
        Dense.AddMultiple(signal, _shift, -1);
    }

    /// <summary>The Gray label of the nearest level: a lattice decoder may land outside the constellation.</summary>
    private int Label(double value)
    {
        int level = Math.Clamp((int)value, 0, Levels - 1);
        return level ^ (level >> 1);
    }

    private sealed class Box(QamCode code) : Codebook
    {
        private readonly int _parts = code.Dimension / code.Symbols;

        public override Mistakes Lost => new(true, code.Symbols, (code.Bits + 1) / 2);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Draw(ref RandomStream random, Span<double> point, Span<double> signal)
        {
            random.FillBelow(code.Levels, point);
            code.Modulate(point, signal);
        }

        public override Mistakes Compare(ReadOnlySpan<double> sent, ReadOnlySpan<double> decided)
        {
            int symbols = 0, bits = 0;
            for (int i = 0; i < sent.Length; i += _parts)
            {
                int wrong = WrongBits(sent[i], decided[i]) + (_parts == 2 ? WrongBits(sent[i + 1], decided[i + 1]) : 0);
                bits += wrong;
                symbols += Math.Min(wrong, 1);
            }

            return new Mistakes(bits > 0, symbols, bits);
        }

        public override bool Contains(ReadOnlySpan<double> point, ReadOnlySpan<double> signal)
        {
            foreach (double level in point)
            {
                if (level < 0 || level >= code.Levels)
                {
                    return false;
                }
            }

            return true;
        }

        private int WrongBits(double sent, double decided) => int.PopCount(code.Label(sent) ^ code.Label(decided));
    }
}
