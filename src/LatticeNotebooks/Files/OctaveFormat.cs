using System.Globalization;
using System.Text.RegularExpressions;

namespace LatticeNotebooks;

/// <summary>Octave's save -text, whose comments say how the numbers are laid out.</summary>
internal static partial class OctaveFormat
{
    public static bool Recognises(List<TextLine> lines) => Fields(lines, "name").Any() && Fields(lines, "type").Any();

    public static NumberArray Read(InputFile file, List<TextLine> lines)
    {
        var type = Fields(lines, "type").First();
        if (!DenseType().IsMatch(type.Text))
        {
            throw file.Error(type.Number, $"Octave's type {InputFile.Quote(type.Text)} is not read. Save a plain matrix, such as full(A).");
        }

        if (Fields(lines, "name").Skip(1).FirstOrDefault() is { Number: > 0 } second)
        {
            throw file.Error(second.Number, $"a second variable, {InputFile.Quote(second.Text)}, starts here. Save one variable in a file.");
        }

        var content = Comments.Remove(lines);
        if (Fields(lines, "ndims").Any() && content.Count > 0)
        {
            return ColumnAfterColumn(file, content);
        }

        var array = Rows(file, content);
        if (Fields(lines, "rows").FirstOrDefault() is not { Number: > 0 } rowsField)
        {
            return array;
        }

        int rows = Size(file, rowsField), columns = Size(file, Fields(lines, "columns").FirstOrDefault(rowsField));
        bool diagonal = type.Text.Contains("diagonal", StringComparison.Ordinal);
        if (diagonal ? array.Numbers.Count != Math.Min(rows, columns) : (array.Rows, array.Columns) != (rows, columns))
        {
            throw file.Error(rowsField.Number, $"the matrix should be {rows}×{columns}, but the numbers below make {array.Rows}×{array.Columns}.");
        }

        file.RequireRoomFor((double)rows * columns);
        return diagonal
            ? new NumberArray([.. from i in Enumerable.Range(0, rows) from j in Enumerable.Range(0, columns) select i == j ? array.Numbers[i] : default], rows, columns)
            : array;
    }

    // Integer matrices and arrays of three dimensions: a line of sizes, then one number on each line with the row varying fastest.
    private static NumberArray ColumnAfterColumn(InputFile file, List<TextLine> content)
    {
        int[] sizes = [.. NumberSyntax.SplitAtSpaces(content[0].Text).Select(size => Size(file, content[0] with { Text = size }))];
        var numbers = Rows(file, content[1..]).Numbers;
        if (sizes.Length is not (2 or 3) || sizes.Aggregate(1.0, (product, size) => product * size) != numbers.Count || numbers.Count == 0)
        {
            throw file.Error(content[0].Number, $"these should be two or three sizes whose product is the count of numbers below, {numbers.Count}.");
        }

        var (rows, columns, pages) = (sizes[0], sizes[1], sizes.Length > 2 ? sizes[2] : 1);
        return new NumberArray(
            [.. from page in Enumerable.Range(0, pages) from i in Enumerable.Range(0, rows) from j in Enumerable.Range(0, columns) select numbers[(page * columns + j) * rows + i]],
            rows, columns, pages);
    }

    private static NumberArray Rows(InputFile file, List<TextLine> content)
    {
        long count = 0;
        return NumberArray.FromRows(file, content.ConvertAll(line =>
        {
            string[] cells = NumberSyntax.SplitAtSpaces(line.Text);
            file.RequireRoomFor(count += cells.Length);
            return new TextRow(line.Number, cells);
        }), NumberSyntax.Plain);
    }

    private static int Size(InputFile file, TextLine field) =>
        int.TryParse(field.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int size) ? size : throw file.Error(field.Number, $"{InputFile.Quote(field.Text)} is not a size.");

    private static IEnumerable<TextLine> Fields(List<TextLine> lines, string name)
    {
        string prefix = $"# {name}:";
        return lines.Where(line => line.Text.AsSpan().TrimStart().StartsWith(prefix, StringComparison.Ordinal))
            .Select(line => line with { Text = line.Text.TrimStart()[prefix.Length..].Trim() });
    }

    [GeneratedRegex("^(?:global )?(?:float |u?int[0-9]+ )?(?:complex )?(?:scalar|matrix|diagonal matrix)$")]
    private static partial Regex DenseType();
}
