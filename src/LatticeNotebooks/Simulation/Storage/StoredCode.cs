using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>A code in version 1 of the result file. Matrices are lists of rows, with a basis vector in each column.</summary>
/// <param name="Name">The family.</param>
/// <param name="Length">T.</param>
/// <param name="Generator">G for a QAM code, and the scaled shaping lattice's for a nested one.</param>
/// <param name="Order">The size of a QAM constellation.</param>
/// <param name="Nesting">How a nested code's lattices are related.</param>
internal sealed record StoredCode(string Name, int Length, double[][] Generator, int? Order, StoredNesting? Nesting)
{
    public static StoredCode Of(SpaceTimeCode code) => code is LastCode { Pair: var pair } last
        ? new(code.Name, code.Length, Rows(last.ShapingLattice.Generator), null, new StoredNesting(pair.Moduli, Rows(pair.Cosets), Rows(pair.Transform)))
        : new(code.Name, code.Length, Rows(code.Generator), ((QamCode)code).Order, null);

    public SpaceTimeCode ToCode(int transmitAntennas) => Nesting is null
        ? new QamCode(Name, transmitAntennas, Length, Order!.Value, ToMatrix(Generator))
        : new LastCode(new Lattice(ToMatrix(Generator)), transmitAntennas, Length, new Nesting(ToMatrix(Nesting.Cosets), Nesting.Moduli, ToMatrix(Nesting.Transform)));

    // Adding zero turns −0, which JSON tools write in several ways, into 0.
    private static double[][] Rows(Matrix<double> matrix) => matrix.Map(entry => entry + 0.0, Zeros.Include).ToRowArrays();

    private static Matrix<double> ToMatrix(double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);
}

internal sealed record StoredNesting(int[] Moduli, double[][] Cosets, double[][] Transform);
