using System.Net;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace LatticeNotebooks.Interactive;

/// <summary>A table as a cell shows it, in HTML or as plain text.</summary>
internal sealed record Table(IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<object?>> Rows)
{
    private const int MostRows = 60;
    private const int MostWarnings = 4;
    private const int LongestUnbrokenText = 32;

    public string Title { get; init; } = "";

    public IReadOnlyList<string> Notes { get; init; } = [];

    public static Table Of(DataFrame frame)
    {
        var columns = EstimateColumns.Fold(frame).ToList();
        var rows = Enumerable.Range(0, (int)Math.Min(frame.Rows.Count, MostRows)).Select(row => columns.Select(column => column.Cell(row)));
        return Of([.. columns.Select(column => column.Name)], rows, frame.Rows.Count);
    }

    /// <summary>The first rows of a table that may be long.</summary>
    public static Table Of(IReadOnlyList<string> header, IEnumerable<IEnumerable<object?>> rows, long count) =>
        new(header, [.. rows.Take(MostRows).Select(row => row.ToList())]) { Notes = count > MostRows ? [$"The first {MostRows} of {DisplayText.Of(count)} rows."] : [] };

    public static Table Of<T>(Matrix<T> matrix)
        where T : struct, IEquatable<T>, IFormattable => Of([], matrix.EnumerateRows().Select(row => row.Cast<object?>()), matrix.RowCount);

    /// <summary>One thing's properties, a row each.</summary>
    public static Table Describing(string title, params IEnumerable<(string Name, object? Value)> properties) =>
        new([], [.. properties.Where(property => property.Value is not null).Select(property => new[] { property.Name, property.Value })]) { Title = title };

    public string ToHtml()
    {
        bool IsText(int column) => Rows is [var first, ..] && first[column] is string;
        string Style(int column, string text) => !IsText(column) ? "" : $" style=\"text-align:left{(text.Length > LongestUnbrokenText ? ";white-space:normal" : "")}\"";
        string Row(string tag, IEnumerable<object?> cells) =>
            "<tr>" + string.Concat(cells.Select(DisplayText.Of).Select((text, column) => $"<{tag}{Style(column, text)}>{Markup.ToHtml(text)}</{tag}>")) + "</tr>";

        string title = Title.Length == 0 ? "" : $"<b>{Markup.ToHtml(Title)}</b>";
        string head = Header.Count == 0 ? "" : $"<thead style=\"text-align:right\">{Row("th", Header)}</thead>";
        string body = $"<tbody style=\"text-align:right;white-space:nowrap\">{string.Concat(Rows.Select(row => Row("td", row)))}</tbody>";
        string notes = string.Concat(AllNotes().Select(note => $"<div><small>{WebUtility.HtmlEncode(note)}</small></div>"));

        // The classes keep MathJax, versions 2 and 3, away from a dollar sign in a user's text.
        return $"<div class=\"lattice-table tex2jax_ignore mathjax_ignore\">{title}<table>{head}{body}</table>{notes}</div>";
    }

    public override string ToString()
    {
        var lines = Rows.Prepend(Header).Where(row => row.Count > 0).Select(row => row.Select(DisplayText.Of).ToList()).ToList();
        var widths = lines.SelectMany(line => line.Index()).GroupBy(cell => cell.Index, cell => cell.Item.Length).Select(column => column.Max()).ToList();
        var body = lines.Select(line => string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        return string.Join('\n', body.Prepend(Title).Concat(AllNotes()).Where(line => line.Length > 0));
    }

    /// <summary>Explains the signs that the table's estimates carry, and gives their warnings.</summary>
    private IEnumerable<string> AllNotes()
    {
        var estimates = Rows.SelectMany(row => row).OfType<Estimate>().ToList();
        string[] signs =
        [
            estimates.Count > 0 ? "± is half the 95% interval." : "",
            estimates.Exists(estimate => estimate.IsUpperBound) ? "< is an upper bound: no events were seen." : "",
            estimates.Exists(estimate => estimate.IsLowerBound) ? "≥ is a lower bound: time-outs cut searches short." : "",
        ];
        var warnings = estimates.Where(estimate => estimate.Warning is not null).Select(estimate => $"{estimate}: {estimate.Warning}").Distinct().ToList();
        string more = warnings.Count > MostWarnings ? $"And {DisplayText.Of(warnings.Count - MostWarnings)} more warnings, which the DataFrame's notes hold." : "";
        return Notes.Concat([string.Join(' ', signs.Where(sign => sign.Length > 0)), .. warnings.Take(MostWarnings), more]).Where(note => note.Length > 0);
    }
}
