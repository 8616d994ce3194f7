using System.Numerics;

namespace LatticeNotebooks;

/// <summary>One number of a file.</summary>
/// <param name="Value">The nearest double-precision value, which may have overflowed.</param>
/// <param name="Digits">The real part in plain notation, where the file holds it in decimal or as an integer.</param>
/// <param name="Line">Its line, or 0 in a binary file.</param>
internal readonly record struct FileNumber(Complex Value, string? Digits, int Line);

/// <summary>What a file's notation says about where the basis vectors are.</summary>
internal enum Notation
{
    Table,
    Fplll,
    NestedLists,
}

/// <summary>The numbers of a file in any format: one or more pages of rows and columns, listed row after row.</summary>
internal sealed record NumberArray(IReadOnlyList<FileNumber> Numbers, int Rows, int Columns, int Pages = 1, Notation Notation = Notation.Table)
{
    public static NumberArray Read(InputFile file)
    {
        byte[] bytes = file.ReadBytes();
        var array = NpyFormat.Recognises(bytes) ? NpyFormat.Read(file, bytes) : ReadText(file, file.Lines(bytes));
        return array.Numbers.Count > 0 ? array : throw file.Error($"there are no numbers in it.");
    }

    /// <summary>The array that rows of text make, which must be of one length.</summary>
    public static NumberArray FromRows(InputFile file, IReadOnlyList<TextRow> rows, NumberSyntax syntax, Notation notation = Notation.Table)
    {
        var numbers = new List<FileNumber>();
        foreach (var row in rows)
        {
            numbers.AddRange(row.Cells.Select((cell, column) => syntax.Parse(file, cell, row.Line, column + 1)));
            if (row.Cells.Length != rows[0].Cells.Length)
            {
                throw file.Error(row.Line, $"this row has {row.Cells.Length} numbers, but the first row, on line {rows[0].Line}, has {rows[0].Cells.Length}.");
            }
        }

        return new NumberArray(numbers, rows.Count, rows.Count > 0 ? rows[0].Cells.Length : 0, Notation: notation);
    }

    public FileNumber this[int row, int column] => Numbers[row * Columns + column];

    private static NumberArray ReadText(InputFile file, List<TextLine> lines)
    {
        if (OctaveFormat.Recognises(lines))
        {
            return OctaveFormat.Read(file, lines);
        }

        var content = Comments.Remove(lines);
        return BracketFormat.Recognises(content) ? BracketFormat.Read(file, content) : TableFormat.Read(file, content);
    }
}

/// <summary>The cells of one row of a matrix, and the line where it starts.</summary>
internal readonly record struct TextRow(int Line, string[] Cells);
