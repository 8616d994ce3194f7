using System.Text.RegularExpressions;

namespace LatticeNotebooks;

/// <summary>
/// Arrays in brackets: fplll's [[1 0][0 1]], MATLAB's and PARI's [1, 0; 0, 1], what NumPy prints, the nested lists of
/// Python, JSON and Mathematica, and the rows and tuples of Sage and Magma.
/// </summary>
internal sealed partial class BracketFormat(InputFile file)
{
    private readonly List<TextRow> _rows = [];
    private readonly List<string> _cells = [];

    // For each list that is open, and for the file around them, the lists that it has held so far.
    private readonly List<int> _children = [0];
    private readonly SortedDictionary<int, int> _sizeAtDepth = [];
    private int _firstLine, _count, _numberDepth;

    private int Depth => _children.Count - 1;

    public static bool Recognises(List<TextLine> lines, bool real) =>
        lines.Count > 0 && Opening().Match(lines[0].Text) is { Success: true } opening
        && !BracketedTitle().IsMatch(lines[0].Text)
        && (lines[0].Text[opening.Length] != '(' || (HasTuples(lines, real) && !SeveralPairs().IsMatch(lines[0].Text)));

    public static NumberArray Read(InputFile file, List<TextLine> lines, bool real)
    {
        var opening = Opening().Match(lines[0].Text);
        string call = opening.Groups["call"].Value;
        lines = [lines[0] with { Text = lines[0].Text[opening.Length..] }, .. lines[1..]];
        lines[^1] = call == "" ? lines[^1] : lines[^1] with { Text = EndOfCall().Replace(lines[^1].Text, "") };
        bool tuples = HasTuples(lines, real);
        lines = lines.ConvertAll(line => line with { Text = InSquareBrackets(line.Text, tuples) });

        var reader = new BracketFormat(file);
        reader.Scan(lines, isPadded: call == "array" || lines[0].Text.StartsWith("[[", StringComparison.Ordinal));
        var matrix = NumberArray.FromRows(file, reader._rows, NumberSyntax.Plain);
        return matrix with
        {
            Shape = reader._numberDepth < 3 ? matrix.Shape
                : reader._sizeAtDepth.Values.Aggregate(1.0, (product, size) => product * size) == matrix.Rows
                ? [.. reader._sizeAtDepth.Values, matrix.Columns]
                : throw file.Error("the nested lists do not make a regular array."),
            Notation = call is "array" or "tensor" ? Notation.Table : reader.NotationOf(lines),
        };
    }

    private static bool HasTuples(List<TextLine> lines, bool real) =>
        real && !lines.Exists(line => Imaginary().IsMatch(line.Text));

    private static string InSquareBrackets(string text, bool tuples)
    {
        text = tuples ? text.Replace('(', '[').Replace(')', ']') : text;
        text = text.Replace('{', '[').Replace('}', ']').Replace("*^", "e", StringComparison.Ordinal);
        return CapitalI().Replace(Precision().Replace(text, ""), "i").TrimEnd();
    }

    private void Scan(List<TextLine> lines, bool isPadded)
    {
        foreach (var (number, text) in lines)
        {
            if (Elision().IsMatch(text))
            {
                throw file.Error(
                    number, "'...' stands for numbers that were not printed. Save the array with np.save.");
            }

            bool continues = text.EndsWith("...", StringComparison.Ordinal);
            string content = continues ? text[..^3] : isPadded ? NumPyPadding().Replace(text, "") : text;
            foreach (Match match in Piece().Matches(content))
            {
                Array.ForEach(NumberSyntax.SplitAtSpaces(match.Value), piece => Take(piece, number));
            }

            // A line ends a row in MATLAB, whereas a row in its own brackets may run over several.
            if (Depth == 1 && !continues && _children[0] == 1)
            {
                EndRow();
            }
        }

        if (Depth > 0)
        {
            throw file.Error(lines[^1].Number, "the file ends before the closing bracket.");
        }
    }

    private void Take(string piece, int line)
    {
        // Sage and Magma print each row in brackets, with none around the whole. PARI marks a column with ~.
        bool oneRowEach = _numberDepth == 1 && _rows.Count == _children[0];
        if (Depth == 0 && _children[0] > 0 && !(oneRowEach && piece == "["))
        {
            if (piece is not (";" or ",") && !(piece == "~" && _rows.Count == 1))
            {
                throw file.Error(line,
                    $"{InputFile.Quote(piece)} follows the matrix's closing bracket. "
                    + "Keep one matrix or vector in a file.");
            }
        }
        else if (piece == "[")
        {
            _children[^1]++;
            _children.Add(Depth < 32 ? 0 : throw file.Error(line, "the brackets are nested too deeply."));
        }
        else if (piece == "]")
        {
            Close(line);
        }
        else if (piece == ";")
        {
            EndRow();
        }
        else if (piece != ",")
        {
            file.RequireRoomFor(++_count);
            _numberDepth = _numberDepth == 0 || _numberDepth == Depth ? Depth
                : throw file.Error(
                    line, $"{InputFile.Quote(piece)} is not within as many brackets as the first number.");
            _firstLine = _cells.Count == 0 ? line : _firstLine;
            _cells.Add(piece);
        }
    }

    private void Close(int line)
    {
        int held = _children[^1];
        bool regular = held > 0 ? _sizeAtDepth.TryAdd(Depth, held) || _sizeAtDepth[Depth] == held : _cells.Count > 0;
        EndRow();
        if (Depth > 1 && !regular)
        {
            throw file.Error(line, "the list that ends here is empty, or not as long as the one before it.");
        }

        _children.RemoveAt(Depth);
    }

    private void EndRow()
    {
        if (_cells.Count > 0)
        {
            _rows.Add(new TextRow(_firstLine, [.. _cells]));
            _cells.Clear();
        }
    }

    // NumPy indents every row but the first. fplll does not, and writes no decimal points.
    private Notation NotationOf(List<TextLine> lines)
    {
        string text = string.Join('\n', lines.Select(line => line.Text)).TrimEnd(';');
        bool indented = text.Contains("]\n [", StringComparison.Ordinal)
            && text.EndsWith("]]", StringComparison.Ordinal);
        bool fplllsLayout = text.Contains("][", StringComparison.Ordinal)
            || text.EndsWith("\n]", StringComparison.Ordinal);
        return (_numberDepth < 2 && _children[0] == 1) || text.Contains(';') ? Notation.Table
            : _numberDepth < 2 || text.Contains(',') ? Notation.NestedLists
            : !text.Contains('.') ? (indented ? Notation.NestedLists : Notation.Fplll)
            : indented || BarePoint().IsMatch(text) ? Notation.Table
            : fplllsLayout ? Notation.Fplll : Notation.NestedLists;
    }

    [GeneratedRegex(@"^\s*(?:\w+\s*:?=\s*)?"
        + @"(?:(?:\w+\.)?(?<call>array|tensor|[mM]at(?:rix)?|[vV]ector)\((?:\w+, *)?(?=\[))?(?=[\[{(])")]
    private static partial Regex Opening();

    [GeneratedRegex(@"(?:,? *dtype=[\w.]+)?\) *;?\s*$")]
    private static partial Regex EndOfCall();

    [GeneratedRegex(@"^\s*[\[(](?:\p{L}{4}[^\[\]]*|,1)[\])]")]
    private static partial Regex BracketedTitle();

    [GeneratedRegex(@"^\s*\([^()]*\)[\s,;]*\(")]
    private static partial Regex SeveralPairs();

    [GeneratedRegex("[0-9.][ij]")]
    private static partial Regex Imaginary();

    [GeneratedRegex(@"(?<=[0-9.])[ *]I\b")]
    private static partial Regex CapitalI();

    // Mathematica's 1.5`20.
    [GeneratedRegex("(?<=[0-9.])`[0-9.]*")]
    private static partial Regex Precision();

    // The space in 1.  +2.5j, which lines up NumPy's columns.
    [GeneratedRegex("(?<=[0-9.]) +(?=[+-] *[0-9.]+(?:e[+-][0-9]+)?j)|(?<=[0-9.][+-]) +(?=[0-9])")]
    private static partial Regex NumPyPadding();

    [GeneratedRegex(@"\.\.\.,? +[-0-9]|^ +\.\.\.,?$")]
    private static partial Regex Elision();

    [GeneratedRegex(@"[0-9]\.(?![0-9])")]
    private static partial Regex BarePoint();

    [GeneratedRegex(@"[\[\];,]|(?:\([^()\[\]]{0,200}\)|[^\[\];,])+")]
    private static partial Regex Piece();
}
