using System.Text.RegularExpressions;

namespace LatticeNotebooks;

/// <summary>Matrices in brackets: fplll's [[1 0][0 1]], MATLAB's G = [1 0; 0 1] and the nested lists of Python and JSON.</summary>
internal static partial class BracketFormat
{
    public static bool Recognises(List<TextLine> lines) => lines.Count > 0 && Opening().IsMatch(lines[0].Text) && !BracketedTitle().IsMatch(lines[0].Text);

    public static NumberArray Read(InputFile file, List<TextLine> lines)
    {
        var rows = new RowCollector(file);
        int depth = 0, deepest = 0;
        bool closed = false, commas = false;
        foreach (var line in lines)
        {
            string text = (deepest == 0 ? line.Text[line.Text.IndexOf('[')..] : line.Text).TrimEnd();
            bool continues = text.EndsWith("...", StringComparison.Ordinal);
            foreach (string piece in Pieces(continues ? text[..^3] : text))
            {
                if (closed && piece is not (";" or ","))
                {
                    throw file.Error(line.Number, $"{InputFile.Quote(piece)} follows the matrix's closing bracket. Keep one matrix or vector in a file.");
                }

                commas |= piece == ",";
                depth += piece == "[" ? 1 : piece == "]" ? -1 : 0;
                (deepest, closed) = (Math.Max(deepest, depth), depth == 0);
                rows.Take(piece, line.Number);
            }

            // A line ends a row in MATLAB, whereas a row in its own brackets may run over several.
            if (deepest == 1 && !continues)
            {
                rows.Take(";", line.Number);
            }
        }

        return closed
            ? NumberArray.FromRows(file, rows.Rows, NumberSyntax.Plain, deepest == 1 ? Notation.Table : commas ? Notation.NestedLists : Notation.Fplll)
            : throw file.Error(lines[^1].Number, $"the file ends before the closing bracket.");
    }

    private static IEnumerable<string> Pieces(string text)
    {
        for (var match = Piece().Match(text); match.Success; match = match.NextMatch())
        {
            foreach (string piece in NumberSyntax.SplitAtSpaces(match.Value))
            {
                yield return piece;
            }
        }
    }

    [GeneratedRegex(@"^\s*(?:\w+\s*=\s*)?\[")]
    private static partial Regex Opening();

    [GeneratedRegex(@"^\s*\[\p{L}{4}[^\[\]]*\]")]
    private static partial Regex BracketedTitle();

    [GeneratedRegex(@"[\[\];,]|[^\[\];,]+")]
    private static partial Regex Piece();

    private sealed class RowCollector(InputFile file)
    {
        private readonly List<string> _cells = [];
        private int _firstLine;
        private int _count;

        public List<TextRow> Rows { get; } = [];

        public void Take(string piece, int line)
        {
            if (piece is not ("[" or "]" or ";" or ","))
            {
                file.RequireRoomFor(++_count);
                _firstLine = _cells.Count == 0 ? line : _firstLine;
                _cells.Add(piece);
            }
            else if (piece != "," && _cells.Count > 0)
            {
                Rows.Add(new TextRow(_firstLine, [.. _cells]));
                _cells.Clear();
            }
        }
    }
}
