using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LatticeNotebooks;

/// <summary>Rayleigh fading with Kronecker correlation: H = Rr^½·Hw·Rt^½, so E[HᴴH] = N·Rt and E[HHᴴ] = M·Rr.</summary>
public sealed class CorrelatedChannel : Channel
{
    private const double Tolerance = 1e-6;

    private readonly Complex[] _transmitRoot;
    private readonly Complex[] _receiveRoot;
    private readonly int _transmitAntennas;

    /// <summary>Each matrix is Hermitian and positive semidefinite, with ones on its diagonal.</summary>
    /// <param name="transmitCorrelation">Rt, M×M.</param>
    /// <param name="receiveCorrelation">Rr, N×N.</param>
    public CorrelatedChannel(Matrix<Complex> transmitCorrelation, Matrix<Complex> receiveCorrelation)
        : base(receiveCorrelation.RowCount)
    {
        _transmitAntennas = Require.InRange(transmitCorrelation.RowCount, 1, Limits.TransmitAntennas, "transmitAntennas");
        _transmitRoot = SquareRoot(transmitCorrelation, nameof(transmitCorrelation));
        _receiveRoot = SquareRoot(receiveCorrelation, nameof(receiveCorrelation));
        Description = $"correlated Rayleigh {Fingerprint.Of([.. transmitCorrelation.ToRowMajorArray(), .. receiveCorrelation.ToRowMajorArray()])}";
    }

    internal override string Description { get; }

    internal override int? TransmitAntennas => _transmitAntennas;

    /// <summary>The exponential model: antennas i and j of one array have correlation c^|i−j|.</summary>
    /// <param name="transmitAntennas">M.</param>
    /// <param name="receiveAntennas">N.</param>
    /// <param name="transmitCorrelation">c at the transmitter, from −1 to 1.</param>
    /// <param name="receiveCorrelation">c at the receiver, from −1 to 1.</param>
    public static CorrelatedChannel Exponential(int transmitAntennas, int receiveAntennas, double transmitCorrelation, double receiveCorrelation)
    {
        static Matrix<Complex> Powers(int size, double c) => Matrix<Complex>.Build.Dense(size, size, (i, j) => Math.Pow(c, Math.Abs(i - j)));
        return new CorrelatedChannel(
            Powers(Require.InRange(transmitAntennas, 1, Limits.TransmitAntennas), Require.InRange(transmitCorrelation, -1, 1)),
            Powers(Require.InRange(receiveAntennas, 1, Limits.ReceiveAntennas), Require.InRange(receiveCorrelation, -1, 1)));
    }

    internal override void Draw(ref RandomStream random, Span<Complex> entries, Span<Complex> scratch)
    {
        DrawGaussians(ref random, entries);
        for (int row = 0; row < ReceiveAntennas; row++)
        {
            Mix(entries[(row * _transmitAntennas)..], 1, scratch[.._transmitAntennas], _transmitRoot, transposed: true);
        }

        for (int column = 0; column < _transmitAntennas; column++)
        {
            Mix(entries[column..], _transmitAntennas, scratch[..ReceiveAntennas], _receiveRoot, transposed: false);
        }
    }

    /// <summary>Multiplies a strided vector in place by a matrix stored row after row.</summary>
    private static void Mix(Span<Complex> vector, int stride, Span<Complex> copy, Complex[] matrix, bool transposed)
    {
        for (int i = 0; i < copy.Length; i++)
        {
            copy[i] = vector[i * stride];
        }

        for (int i = 0; i < copy.Length; i++)
        {
            Complex sum = 0;
            for (int j = 0; j < copy.Length; j++)
            {
                sum += matrix[transposed ? j * copy.Length + i : i * copy.Length + j] * copy[j];
            }

            vector[i * stride] = sum;
        }
    }

    private static Complex[] SquareRoot(Matrix<Complex> correlation, string parameter)
    {
        CheckedEntries(correlation, correlation.RowCount, correlation.RowCount, parameter);
        Require.That((correlation - correlation.ConjugateTranspose()).FrobeniusNorm() < Tolerance, parameter, $"must be Hermitian.");
        Require.That((correlation.Diagonal() - 1).InfinityNorm() < Tolerance, parameter, $"must have ones on its diagonal.");

        // For a positive semidefinite matrix the singular value decomposition is its eigendecomposition.
        Svd<Complex> svd = correlation.Svd();
        Matrix<Complex> roots = svd.W.Map(value => value.Real > 1e-14 ? Complex.Sqrt(value) : 0), root = svd.U * roots * svd.U.ConjugateTranspose();
        Require.That((root * root - correlation).FrobeniusNorm() < 10 * Tolerance, parameter, $"must be positive semidefinite.");
        return root.ToRowMajorArray();
    }
}
