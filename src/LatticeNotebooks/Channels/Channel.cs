using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// The law of the N×M matrix H in Y = √ρ·H·X + W. H is fixed over a frame and drawn anew for each, and W has independent CN(0, 1) entries.
/// </summary>
public abstract class Channel
{
    private const double LargestEntry = 1e8;

    private protected Channel(int receiveAntennas) => ReceiveAntennas = Require.InRange(receiveAntennas, 1, Limits.ReceiveAntennas);

    /// <summary>N.</summary>
    public int ReceiveAntennas { get; }

    /// <summary>Tells this channel from every other in a stored result, so its wording never changes.</summary>
    internal abstract string Description { get; }

    /// <summary>M, for a channel that is defined for only one.</summary>
    internal virtual int? TransmitAntennas => null;

    /// <summary>The matrix H of one frame, as plain sampling draws it.</summary>
    public Matrix<Complex> Draw(int transmitAntennas, long seed = 1, long frame = 0)
    {
        RequireFits(transmitAntennas);
        var random = new RandomStream(seed, Purpose.Channel, frame);
        var entries = new Complex[ReceiveAntennas * transmitAntennas];
        Draw(ref random, entries, stackalloc Complex[Math.Max(ReceiveAntennas, transmitAntennas)]);
        return Matrix<Complex>.Build.DenseOfRowMajor(ReceiveAntennas, transmitAntennas, entries);
    }

    /// <summary>The kind of channel and its parameters.</summary>
    public override string ToString() => FormattableString.Invariant($"{Description}, N = {ReceiveAntennas}");

    /// <summary>Writes H row after row. The scratch space holds a row or a column.</summary>
    internal abstract void Draw(ref RandomStream random, Span<Complex> entries, Span<Complex> scratch);

    /// <summary>Matrices that have every rank that a draw can have, but for events of probability zero.</summary>
    internal virtual IEnumerable<Matrix<Complex>> Representatives(int transmitAntennas) => [Draw(transmitAntennas)];

    internal void RequireFits(int transmitAntennas)
    {
        Require.InRange(transmitAntennas, 1, Limits.TransmitAntennas);
        Require.That((TransmitAntennas ?? transmitAntennas) == transmitAntennas, "channel",
            $"must have the code's {transmitAntennas} transmit antennas, but has {TransmitAntennas}.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void DrawGaussians(ref RandomStream random, Span<Complex> entries)
    {
        foreach (ref Complex entry in entries)
        {
            entry = new Complex(random.NextGaussian(), random.NextGaussian());
        }
    }

    /// <summary>A user's matrix row after row, once its size and entries are known to be usable.</summary>
    internal static Complex[] CheckedEntries(Matrix<Complex> matrix, int rows, int columns, string parameter)
    {
        Require.That(matrix.RowCount == rows && matrix.ColumnCount == columns, parameter,
            $"must be {rows}×{columns}, but is {matrix.RowCount}×{matrix.ColumnCount}.");
        Require.That(matrix.ForAll(entry => entry.Magnitude <= LargestEntry), parameter, $"must hold only finite numbers of size at most {LargestEntry:0e0}.");
        return matrix.ToRowMajorArray();
    }
}
