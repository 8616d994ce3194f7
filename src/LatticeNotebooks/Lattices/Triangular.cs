using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LatticeNotebooks;

/// <summary>The QR decomposition in the convention used throughout: thin, with no negative entry on R's diagonal.</summary>
internal static class Triangular
{
    public static (Matrix<double> Rotation, Matrix<double> Factor) Decompose(Matrix<double> basis)
    {
        QR<double> qr = basis.QR(QRMethod.Thin);
        Matrix<double> rotation = qr.Q.Clone(), factor = qr.R.Clone();
        for (int i = 0; i < factor.RowCount; i++)
        {
            if (factor[i, i] < 0)
            {
                factor.SetRow(i, -factor.Row(i));
                rotation.SetColumn(i, -rotation.Column(i));
            }
        }

        return (rotation, factor);
    }

    /// <summary>The first column that is a combination of those before it, to working precision; or −1.</summary>
    public static int FirstDependentColumn(Matrix<double> basis)
    {
        if (basis.RowCount < basis.ColumnCount)
        {
            return basis.RowCount;
        }

        Matrix<double> factor = Decompose(basis).Factor;
        for (int i = 0; i < factor.ColumnCount; i++)
        {
            if (!(factor[i, i] > 1e-13 * factor.Column(i).InfinityNorm() && factor[i, i] > 1e-100))
            {
                return i;
            }
        }

        return -1;
    }
}
