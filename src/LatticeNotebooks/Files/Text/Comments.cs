using System.Text.RegularExpressions;

namespace LatticeNotebooks;

/// <summary>The #, % and // comments of NumPy, MATLAB and C, and the fence around a pasted block.</summary>
internal static partial class Comments
{
    public static List<TextLine> Remove(IEnumerable<TextLine> lines) =>
        [.. lines.Select(line => line with { Text = Comment().Replace(line.Text, "${quoted}") })
            .Where(line => !string.IsNullOrWhiteSpace(line.Text))];

    // A spreadsheet's #N/A or #### and a percentage such as "5 %" are cells, to be refused rather than dropped.
    [GeneratedRegex(@"^\s*(%|//|```|#(?!N/?A\b|NV\b|[A-Z/0]+[!?]|#+[,;\t][-+\d#])).*"
        + @"|(?<quoted>""(?:[^""\\]|\\.)*""?)|(?<=[\s\];])[#%] +[^\s\d,;+-].*")]
    private static partial Regex Comment();
}
