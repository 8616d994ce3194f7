using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>Given matrices, used as they are. Each frame takes one of them at random, all equally likely.</summary>
public sealed class MeasuredChannel : Channel
{
    private readonly Complex[][] _matrices;
    private readonly int _transmitAntennas;

    /// <summary>One or more N×M matrices of the same size.</summary>
    public MeasuredChannel(params IReadOnlyList<Matrix<Complex>> matrices)
        : base(matrices.Count > 0 ? matrices[0].RowCount : throw Require.Violation(nameof(matrices), $"must hold at least one matrix."))
    {
        _transmitAntennas = Require.InRange(matrices[0].ColumnCount, 1, Limits.TransmitAntennas, "transmitAntennas");
        _matrices = [.. matrices.Select((matrix, i) => CheckedEntries(matrix, ReceiveAntennas, _transmitAntennas, $"{nameof(matrices)}[{i}]"))];
        MeanGain = _matrices.SelectMany(entries => entries).Average(entry => entry.Real * entry.Real + entry.Imaginary * entry.Imaginary);
        Description = FormattableString.Invariant($"{_matrices.Length} given {Fingerprint.Of(_matrices.SelectMany(entries => entries))}");
    }

    /// <summary>The mean of |h|² over all entries. The SNR at a receive antenna is the nominal one times this.</summary>
    public double MeanGain { get; }

    internal override string Description { get; }

    internal override int? TransmitAntennas => _transmitAntennas;

    /// <summary>The same matrices under one common scale that makes <see cref="MeanGain"/> 1.</summary>
    public MeasuredChannel Normalised()
    {
        Require.That(MeanGain > 0, "matrices", $"must not all be zero if they are to be normalised.");
        return new MeasuredChannel([.. Representatives(_transmitAntennas).Select(matrix => matrix / Math.Sqrt(MeanGain))]);
    }

    internal override void Draw(ref RandomStream random, Span<Complex> entries, Span<Complex> scratch) =>
        _matrices[random.NextBelow(_matrices.Length)].CopyTo(entries);

    internal override IEnumerable<Matrix<Complex>> Representatives(int transmitAntennas) =>
        _matrices.Select(entries => Matrix<Complex>.Build.DenseOfRowMajor(ReceiveAntennas, transmitAntennas, entries));
}
