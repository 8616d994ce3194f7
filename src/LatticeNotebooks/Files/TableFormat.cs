using System.Text.RegularExpressions;

namespace LatticeNotebooks;

/// <summary>A row of numbers on each line: CSV and TSV from a spreadsheet, NumPy's savetxt, MATLAB's save -ascii and writematrix.</summary>
internal static partial class TableFormat
{
    // A comma may be a decimal mark and a space may be padding, so they separate only where the others do not.
    private const string Separators = ";\t|, ";
    private const int SampleLines = 200;

    public static NumberArray Read(InputFile file, List<TextLine> lines)
    {
        char separator = FindSeparator(lines);
        var rows = new List<TextRow>();
        long count = 0;
        foreach (var line in lines)
        {
            string[] cells = Split(line.Text, separator);
            file.RequireRoomFor(count += cells.Length);
            if (cells.Length > 0)
            {
                rows.Add(new TextRow(line.Number, cells));
            }
        }

        var body = WithoutHeadings(file, rows);
        return NumberArray.FromRows(file, body, NumberSyntax.Infer(body.SelectMany(row => row.Cells), separator == ';' ? ',' : '.'));
    }

    // The separator under which most lines are rows of several numbers. A file with no such line is a single column.
    private static char FindSeparator(List<TextLine> lines)
    {
        int Score(char separator) => lines.Take(SampleLines).Count(line =>
            Split(line.Text, separator).SkipWhile((cell, i) => i == 0 && IsWord(cell)).Where(cell => cell.Length > 0).ToArray() is { Length: > 1 } cells
            && cells.All(NumberSyntax.IsNumber));

        var (best, score) = Separators.Select(separator => (separator, Score(separator))).MaxBy(candidate => candidate.Item2);
        return score > 0 ? best : Separators.FirstOrDefault(separator => lines.Count > 0 && lines[^1].Text.Trim(' ').Contains(separator), ' ');
    }

    // Trailing empty cells go, and so does the semicolon that ends a row in MATLAB.
    private static string[] Split(string text, char separator)
    {
        string trimmed = text.TrimEnd().TrimEnd(';');
        var cells = separator == ' ' ? [.. NumberSyntax.SplitAtSpaces(trimmed)] : SplitOutsideQuotes(trimmed, separator);
        cells = cells.ConvertAll(cell => cell is ['"', .. var inside, '"'] ? inside.Trim() : cell);
        return [.. cells.Take(cells.FindLastIndex(cell => cell.Length > 0) + 1)];
    }

    private static List<string> SplitOutsideQuotes(string text, char separator)
    {
        var cells = new List<string>();
        bool quoted = false, bracketed = false;
        int start = 0;
        for (int i = 0; i < text.Length && cells.Count <= Limits.FileNumbers; i++)
        {
            quoted ^= text[i] == '"';
            bracketed = text[i] == '(' || (bracketed && text[i] != ')');
            if (text[i] == separator && !quoted && !bracketed)
            {
                cells.Add(text[start..i].Trim());
                start = i + 1;
            }
        }

        cells.Add(text[start..].Trim());
        return cells;
    }

    // Drops titles, the header, an empty margin, row labels and remarks. A damaged row of numbers is never taken for one of them.
    private static List<TextRow> WithoutHeadings(InputFile file, List<TextRow> rows)
    {
        if (rows.Count < 2)
        {
            return rows.FindAll(row => !IsHeading(row.Cells, row.Cells.Length));
        }

        rows = WithoutMargin(rows);
        int width = rows[^1].Cells.Length;
        int first = rows.TakeWhile((row, i) => IsHeading(row.Cells, width) && !(i > 0 && width == 1 && IsWordsAndNumber(row.Cells))).Count();
        if (first < rows.Count - 1 && IsPandasHeader(rows[first].Cells) && rows[first + 1].Cells[0].Length > 0)
        {
            first++;
        }

        string[] header = first > 0 ? rows[first - 1].Cells : [];
        var body = rows[first..];
        if (header.Length > width && IsSameSeries(header[width - 1], header[width]) && body.Count > 0 && body.All(row => row.Cells.Length == width))
        {
            throw file.Error(rows[first - 1].Line, $"the header names a column {InputFile.Quote(header[width])}, but it has no numbers. Fill it in, or remove its name.");
        }

        bool underEmptyCorner = header is ["", _, ..] && header.Length == width;
        if (body.All(row => row.Cells.Length > 1 && (underEmptyCorner || (body.Count > 1 && IsWord(row.Cells[0])))))
        {
            return WithoutMargin(body.ConvertAll(row => row with { Cells = row.Cells[1..] }));
        }

        bool remarks = header.Length > 1 && body.Count > 1
            && body.All(row => row.Cells.Length < header.Length || (row.Cells.Length == header.Length && IsWord(row.Cells[^1]) && !IsWordsAndNumber(row.Cells[^1..])));
        body = remarks ? body.ConvertAll(row => row with { Cells = [.. row.Cells.Take(header.Length - 1)] }) : body;
        return body.Count > 1 ? WithoutMargin(body) : body;
    }

    private static List<TextRow> WithoutMargin(List<TextRow> rows)
    {
        int margin = rows.Count > 0 ? rows.Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0)) : 0;
        return margin > 0 ? rows.ConvertAll(row => row with { Cells = row.Cells[margin..] }) : rows;
    }

    private static bool IsHeading(string[] cells, int width) =>
        IsWord(cells.First(cell => cell.Length > 0)) && (cells.Length != width || !cells.Any(NumberSyntax.IsNumber));

    // Names such as b3 and b4: an empty column among them has lost its numbers, whereas one named "notes" has not.
    private static bool IsSameSeries(string name, string next) => next.Any(char.IsAsciiDigit) && name.Where(c => !char.IsAsciiDigit(c)).SequenceEqual(next.Where(c => !char.IsAsciiDigit(c)));

    private static bool IsWordsAndNumber(string[] cells) => cells.SelectMany(NumberSyntax.SplitAtSpaces).Any(NumberSyntax.IsNumber);

    private static bool IsPandasHeader(string[] cells) =>
        cells is ["", _, ..] && cells.Skip(1).Select((cell, i) => int.TryParse(cell, out int label) && label == i).All(matches => matches);

    private static bool IsWord(string cell) => Word().IsMatch(cell) && !MissingValue().IsMatch(cell) && !NumberSyntax.IsNumber(cell);

    [GeneratedRegex(@"^[""']?\p{L}|\p{L}{3}|^([-=_*])\1{2,}$")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?:[+-]?(?:nan|inf|infinity)|n/?a|null|none|[ij]|#.*[!?]|\(.*(?:nan|inf).*j\))$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MissingValue();
}
