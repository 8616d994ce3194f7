using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>Where a file has its basis vectors.</summary>
public enum BasisVectors
{
    /// <summary>In the rows for fplll's brackets, and otherwise in the columns.</summary>
    ByFormat,

    /// <summary>In the columns.</summary>
    Columns,

    /// <summary>In the rows.</summary>
    Rows,
}

/// <summary>
/// Reads matrices as spreadsheets, MATLAB, Octave, NumPy and fplll save them. The format is told from the content, not
/// from the name or the machine's culture. What is damaged or ambiguous gives an <see cref="InvalidDataException"/>
/// with the line and the cause.
/// </summary>
public static class MatrixFile
{
    /// <summary>A real generator matrix, returned with the basis vectors as its columns.</summary>
    public static Matrix<double> ReadBasis(string path, BasisVectors layout = BasisVectors.ByFormat) =>
        Matrix<double>.Build.DenseOfColumnArrays(ReadBasis(path, layout, ToDouble));

    /// <summary>A real point, saved as one row or one column.</summary>
    public static MathNet.Numerics.LinearAlgebra.Vector<double> ReadTarget(string path) => CreateVector.Dense(ReadTarget(path, ToDouble));

    /// <summary>
    /// One or more complex N×M channel matrices: one below the other in a table, or a .npy array of shape (count, N, M),
    /// or an Octave array of size N×M×count.
    /// </summary>
    public static IReadOnlyList<Matrix<Complex>> ReadChannels(string path, int receiveAntennas, int transmitAntennas)
    {
        Require.InRange(receiveAntennas, 1, Limits.ReceiveAntennas);
        Require.InRange(transmitAntennas, 1, Limits.TransmitAntennas);
        var (file, array) = Open(path);
        if (array.Pages > 1 && (array.Rows, array.Columns) != (receiveAntennas, transmitAntennas))
        {
            throw file.Error($"it holds {array.Pages} matrices of {array.Rows}×{array.Columns}, but channels of N×M = {receiveAntennas}×{transmitAntennas} are wanted. In .npy the count is the first axis.");
        }

        if (array.Columns != transmitAntennas)
        {
            throw file.Error(array[0, 0].Line, $"a row has {array.Columns} numbers, but a channel has one column for each of M = {transmitAntennas} transmit antennas. Write a complex gain as one number, such as 1+2i.");
        }

        if (array.Rows % receiveAntennas != 0)
        {
            throw file.Error(array.Numbers[^1].Line, $"the {array.Rows} rows that end here do not make whole channels of N = {receiveAntennas} rows, one for each receive antenna.");
        }

        RequireBlocksOf(receiveAntennas, file, array);
        return [.. Enumerable.Range(0, array.Pages * array.Rows / receiveAntennas).Select(channel =>
            Matrix<Complex>.Build.Dense(receiveAntennas, transmitAntennas, (i, j) => InRange(file, array[channel * receiveAntennas + i, j])))];
    }

    /// <summary>The basis vectors, with every digit that the file gives.</summary>
    internal static Fraction[][] ReadExactBasis(string path, BasisVectors layout) => ReadBasis(path, layout, ToFraction);

    /// <summary>The point, with every digit that the file gives.</summary>
    internal static Fraction[] ReadExactTarget(string path) => ReadTarget(path, ToFraction);

    private static T[][] ReadBasis<T>(string path, BasisVectors layout, Func<InputFile, FileNumber, T> convert)
    {
        Require.That(Enum.IsDefined(layout), nameof(layout), $"must be ByFormat, Columns or Rows.");
        var (file, array) = Open(path);
        if (array.Pages > 1)
        {
            throw file.Error($"it holds {array.Pages} matrices, but a basis is one.");
        }

        if (layout == BasisVectors.ByFormat && array.Notation == Notation.NestedLists)
        {
            throw file.Error(array[0, 0].Line, $"nested lists with commas do not show whether the basis vectors are the rows, as in fplll, or the columns. Say which, or remove the commas for rows.");
        }

        bool inRows = layout == BasisVectors.Rows || (layout == BasisVectors.ByFormat && array.Notation == Notation.Fplll);
        var (vectors, coordinates) = inRows ? (array.Rows, array.Columns) : (array.Columns, array.Rows);
        if (vectors > Limits.Dimension || coordinates > Limits.Coordinates)
        {
            throw new LimitExceededException(FormattableString.Invariant(
                $"{path} holds {vectors} basis vectors of {coordinates} coordinates, but the limits are {Limits.Dimension} and {Limits.Coordinates}."));
        }

        return [.. Enumerable.Range(0, vectors).Select(v => Enumerable.Range(0, coordinates).Select(c => convert(file, inRows ? array[v, c] : array[c, v])).ToArray())];
    }

    private static T[] ReadTarget<T>(string path, Func<InputFile, FileNumber, T> convert)
    {
        var (file, array) = Open(path);
        if (array.Numbers.Count != array.Rows && array.Numbers.Count != array.Columns)
        {
            throw file.Error(array[0, 0].Line, $"a target is one row or one column, but these are {array.Pages * array.Rows} rows of {array.Columns} numbers. If the commas are decimal marks, use points.");
        }

        return array.Numbers.Count <= Limits.Coordinates
            ? [.. array.Numbers.Select(number => convert(file, number))]
            : throw new LimitExceededException(FormattableString.Invariant($"{path} holds {array.Numbers.Count} coordinates, but the limit is {Limits.Coordinates}."));
    }

    private static (InputFile File, NumberArray Array) Open(string path)
    {
        Require.That(!string.IsNullOrWhiteSpace(path), nameof(path), $"must name a file.");
        var file = new InputFile(path);
        return (file, NumberArray.Read(file));
    }

    // Blank lines at regular steps show the size of the matrices; reading across them would mix different channels.
    private static void RequireBlocksOf(int receiveAntennas, InputFile file, NumberArray array)
    {
        int[] starts = [.. Enumerable.Range(1, array.Rows - 1).Where(row => array[row, 0].Line > array[row - 1, 0].Line + 1)];
        if (array.Pages == 1 && starts is [> 1 and int block, ..] && block % receiveAntennas != 0
            && array.Rows == block * (starts.Length + 1) && starts.All(row => row % block == 0) && array.Rows > receiveAntennas)
        {
            throw file.Error(array[block, 0].Line, $"a new block starts here after {block} rows, but a channel has N = {receiveAntennas} rows.");
        }
    }

    private static Complex InRange(InputFile file, FileNumber number) =>
        Complex.IsFinite(number.Value) ? number.Value : throw file.Error(number.Line, $"a number is too large for double precision.");

    private static Fraction ToFraction(InputFile file, FileNumber number) =>
        number.Value.Imaginary != 0 ? throw file.Error(number.Line, $"a number has an imaginary part, but bases and targets are real. List real and imaginary parts as separate coordinates.")
        : number.Digits is null ? Fraction.FromDouble(number.Value.Real) : Fraction.Parse(number.Digits);

    private static double ToDouble(InputFile file, FileNumber number)
    {
        var exact = ToFraction(file, number);
        double value = InRange(file, number).Real;
        bool writtenAsInteger = number.Digits is { } digits && !digits.AsSpan().ContainsAny('e', 'E') && exact.Denominator.IsOne;
        return (writtenAsInteger || value == 0) && Fraction.FromDouble(value) != exact
            ? throw file.Error(number.Line, $"double precision cannot hold {InputFile.Quote(number.Digits!)}. The closest command keeps such numbers exact; to have it rounded, write it with an exponent.")
            : value;
    }
}
