using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// The law of the N×M matrix H in Y = √ρ·H·X + W. H is drawn anew for each frame, and W has independent CN(0, 1)
/// entries. For a law of your own, call <see cref="FromFunction"/> or override <see cref="Draw(Random, int)"/>.
/// </summary>
public abstract class Channel
{
    private const double LargestEntry = 1e8;

    /// <summary>A law of N×M matrices.</summary>
    /// <param name="receiveAntennas">N.</param>
    /// <param name="blocks">How many matrices one draw gives, for a law that ties a frame's blocks together.</param>
    protected Channel(int receiveAntennas, int blocks = 1)
    {
        ReceiveAntennas = Require.InRange(receiveAntennas, 1, Limits.ReceiveAntennas);
        Blocks = Require.InRange(blocks, 1, Limits.Dimension);
    }

    /// <summary>N.</summary>
    public int ReceiveAntennas { get; }

    /// <summary>
    /// How many matrices share a frame's channel uses, in equal parts; 1 for quasi-static fading.
    /// Wherever H is one matrix, they stand in it one below the other.
    /// </summary>
    public int Blocks { get; }

    /// <summary>Tells this channel from every other in a stored result, so its wording never changes.</summary>
    internal virtual string Description =>
        (LawIdentity is string identity ? $"own law '{identity}'" : "own law, of undeclared identity")
        + (Blocks == 1 ? "" : FormattableString.Invariant($" of {Blocks} blocks"));

    /// <summary>M, for a channel that is defined for only one.</summary>
    internal virtual int? TransmitAntennas => null;

    /// <summary>Whether a user's code draws it.</summary>
    internal virtual bool IsOwn => GetType().Assembly != typeof(Channel).Assembly;

    internal virtual bool HasIdentity => !IsOwn || !string.IsNullOrWhiteSpace(LawIdentity);

    /// <summary>Whether the <see cref="Representatives"/> can be relied on to show every rank.</summary>
    internal virtual bool HasKnownRanks => !IsOwn;

    /// <summary>
    /// Your law and all its parameters, by which checkpoints and shards know it. They refuse a law that declares none.
    /// Change it when you change what the law does.
    /// </summary>
    protected virtual string? LawIdentity => null;

    /// <summary>A law of your own.</summary>
    /// <param name="transmitAntennas">M.</param>
    /// <param name="receiveAntennas">N.</param>
    /// <param name="draw">Draws H, under the rules of <see cref="Draw(Random, int)"/>.</param>
    /// <param name="identity">As <see cref="LawIdentity"/>.</param>
    /// <param name="blocks">How many matrices one draw gives, one below the other.</param>
    public static Channel FromFunction(
        int transmitAntennas,
        int receiveAntennas,
        Func<Random, Matrix<Complex>> draw,
        string? identity = null,
        int blocks = 1)
    {
        ArgumentNullException.ThrowIfNull(draw);
        Require.InRange(transmitAntennas, 1, Limits.TransmitAntennas);
        return new FunctionChannel(transmitAntennas, receiveAntennas, blocks, draw, identity);
    }

    /// <summary>A matrix of independent CN(0, 1) entries, to build a law from.</summary>
    public static Matrix<Complex> Gaussians(Random random, int rows, int columns)
    {
        ArgumentNullException.ThrowIfNull(random);
        var entries =
            new Complex[Require.InRange(rows, 1, short.MaxValue) * Require.InRange(columns, 1, short.MaxValue)];
        var stream = new RandomStream(random.NextInt64(), Purpose.Channel, 0);
        DrawGaussians(ref stream, entries);
        return Matrix<Complex>.Build.Dense(rows, columns, entries);
    }

    /// <summary>Block fading: a frame is cut into equal parts, and each draws its own H from this law.</summary>
    /// <param name="blocks">The number of parts, which must divide the code's length.</param>
    public Channel WithBlocks(int blocks)
    {
        Require.That(Blocks == 1, nameof(blocks), $"cannot be set again: this channel already has {Blocks}.");
        return blocks == 1 ? this : new BlockFadingChannel(this, blocks);
    }

    /// <summary>The matrix H of one frame, as plain sampling draws it.</summary>
    public Matrix<Complex> Draw(int transmitAntennas, long seed = 1, long frame = 0)
    {
        RequireFits(transmitAntennas);
        Complex[] entries = Entries(transmitAntennas, seed, frame);
        return Matrix<Complex>.Build.DenseOfRowMajor(Blocks * ReceiveAntennas, transmitAntennas, entries);
    }

    /// <summary>The kind of channel and its parameters.</summary>
    public override string ToString() => FormattableString.Invariant($"{Description}, N = {ReceiveAntennas}");

    /// <summary>Writes H block after block and row after row. The scratch space holds a row or a column.</summary>
    internal virtual void Draw(ref RandomStream random, Span<Complex> entries, Span<Complex> scratch)
    {
        int rows = Blocks * ReceiveAntennas, columns = entries.Length / rows;
        var lent = StreamRandom.Lend(random);
        Matrix<Complex>? matrix = Draw(lent, columns);
        random = lent.Return();
        CopyChecked(matrix, rows, columns, entries, "the matrix that the channel's law draws");
    }

    /// <summary>Matrices that have every rank that a draw can have, but for events of probability zero.</summary>
    internal virtual IEnumerable<Matrix<Complex>> Representatives(int transmitAntennas) => [Draw(transmitAntennas)];

    internal void RequireFits(int transmitAntennas)
    {
        Require.InRange(transmitAntennas, 1, Limits.TransmitAntennas);
        Require.That((TransmitAntennas ?? transmitAntennas) == transmitAntennas, "channel",
            $"must have the code's {transmitAntennas} transmit antennas, but has {TransmitAntennas}.");
    }

    /// <summary>
    /// Tries a user's law before a run depends on it: the same frames, drawn twice, must be the same.
    /// </summary>
    internal void RequireRepeatable(int transmitAntennas)
    {
        Complex[] FirstFrames() =>
            [.. Enumerable.Range(0, 16).SelectMany(frame => Entries(transmitAntennas, 1, frame))];
        Require.That(!IsOwn || FirstFrames().SequenceEqual(FirstFrames()), "channel",
            $"must draw only from the Random that it is given, and keep no state, but one frame came out two ways.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void DrawGaussians(ref RandomStream random, Span<Complex> entries) =>
        Ziggurat.Fill(ref random, MemoryMarshal.Cast<Complex, double>(entries));

    /// <summary>A user's matrix row after row, once its size and entries are known to be usable.</summary>
    internal static Complex[] CheckedEntries(Matrix<Complex> matrix, int rows, int columns, string parameter)
    {
        var entries = new Complex[rows * columns];
        CopyChecked(matrix, rows, columns, entries, parameter);
        return entries;
    }

    /// <summary>
    /// Draws one frame's H by your law. The simulator calls one object from several threads at once, so take every
    /// random number from <paramref name="random"/> and keep no changing state. H is used as it is: entries of mean
    /// power 1 keep the meaning of SNR.
    /// </summary>
    /// <param name="random">The frame's own numbers, fixed by the seed and valid only during the call.</param>
    /// <param name="transmitAntennas">M.</param>
    /// <returns>N×M, or <see cref="Blocks"/> such matrices one below the other.</returns>
    protected virtual Matrix<Complex> Draw(Random random, int transmitAntennas) => throw Require.Violation("channel",
        $"must override Draw(Random random, int transmitAntennas), but {GetType().Name} does not.");

    /// <summary>Runs for every frame of a user's law, so the messages are made only when they are needed.</summary>
    private static void CopyChecked(
        Matrix<Complex>? matrix, int rows, int columns, Span<Complex> entries, string parameter)
    {
        if (matrix is null || matrix.RowCount != rows || matrix.ColumnCount != columns)
        {
            string found =
                matrix is null ? "null" : FormattableString.Invariant($"{matrix.RowCount}×{matrix.ColumnCount}");
            throw Require.Violation(parameter, $"must be {rows}×{columns}, but is {found}.");
        }

        for (int i = 0; i < entries.Length; i++)
        {
            Complex entry = entries[i] = matrix.At(i / columns, i % columns);
            if (!(entry.Real * entry.Real + entry.Imaginary * entry.Imaginary <= LargestEntry * LargestEntry))
            {
                throw Require.Violation(
                    parameter, $"must hold only finite numbers of size at most {LargestEntry:0e0}.");
            }
        }
    }

    private Complex[] Entries(int transmitAntennas, long seed, long frame)
    {
        var random = new RandomStream(seed, Purpose.Channel, frame);
        var entries = new Complex[Blocks * ReceiveAntennas * transmitAntennas];
        Draw(ref random, entries, stackalloc Complex[Math.Max(ReceiveAntennas, transmitAntennas)]);
        return entries;
    }
}
