using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace LatticeNotebooks;

/// <summary>The real-valued model: a vector lists channel use after channel use, the real parts of the antennas and then their imaginary parts.</summary>
public static class RealModel
{
    /// <summary>The real vector of an antennas×T matrix.</summary>
    public static RealVector ToVector(Matrix<Complex> signal) =>
        RealVector.Build.DenseOfEnumerable(signal.EnumerateColumns().SelectMany(use => use.Select(x => x.Real).Concat(use.Select(x => x.Imaginary))));

    /// <summary>The real matrix that acts on such vectors as <paramref name="channel"/> acts on each of T channel uses.</summary>
    public static Matrix<double> ToReal(Matrix<Complex> channel, int length)
    {
        Matrix<double> real = channel.Map(h => h.Real), imaginary = channel.Map(h => h.Imaginary);
        Matrix<double> oneUse = real.Append(-imaginary).Stack(imaginary.Append(real));
        return Matrix<double>.Build.DenseIdentity(Require.InRange(length, 1, Limits.Dimension)).KroneckerProduct(oneUse);
    }

    internal static Matrix<Complex> ToMatrix(RealVector signal, int antennas) =>
        Matrix<Complex>.Build.Dense(antennas, signal.Count / (2 * antennas),
            (antenna, use) => new Complex(signal[2 * antennas * use + antenna], signal[2 * antennas * use + antennas + antenna]));
}
