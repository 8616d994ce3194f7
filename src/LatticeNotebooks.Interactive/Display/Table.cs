using System.Net;
using Microsoft.Data.Analysis;

namespace LatticeNotebooks.Interactive;

/// <summary>A table as a cell shows it, in HTML or as plain text.</summary>
internal sealed record Table(IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<object?>> Rows)
{
    private const int MostRows = 60;

    public string Title { get; init; } = "";

    public IReadOnlyList<string> Notes { get; init; } = [];

    public static Table Of(DataFrame frame) => Of([.. frame.Columns.Select(column => column.Name)], frame.Rows, frame.Rows.Count);

    /// <summary>The first rows of a table that may be long.</summary>
    public static Table Of(IReadOnlyList<string> header, IEnumerable<IEnumerable<object?>> rows, long count) =>
        new(header, [.. rows.Take(MostRows).Select(row => row.ToList())]) { Notes = count > MostRows ? [$"The first {MostRows} of {DisplayText.Of(count)} rows."] : [] };

    /// <summary>One thing's properties, a row each.</summary>
    public static Table Describing(string title, params IEnumerable<(string Name, object? Value)> properties) =>
        new([], [.. properties.Where(property => property.Value is not null).Select(property => new[] { property.Name, DisplayText.Of(property.Value) })]) { Title = title };

    public string ToHtml()
    {
        string Row(string tag, IEnumerable<object?> cells) => "<tr>" + string.Concat(cells.Select((cell, column) =>
            $"<{tag} style=\"text-align:{(Rows is [var first, ..] && first[column] is string ? "left" : "right")}\">{Markup.ToHtml(DisplayText.Of(cell))}</{tag}>")) + "</tr>";

        string title = Title.Length == 0 ? "" : $"<b>{Markup.ToHtml(Title)}</b>";
        string head = Header.Count == 0 ? "" : $"<thead>{Row("th", Header)}</thead>";
        string notes = string.Concat(Notes.Select(note => $"<div><small>{WebUtility.HtmlEncode(note)}</small></div>"));

        // The classes keep MathJax, versions 2 and 3, away from a dollar sign in a user's text.
        return $"<div class=\"lattice-table tex2jax_ignore mathjax_ignore\">{title}<table>{head}<tbody>{string.Concat(Rows.Select(row => Row("td", row)))}</tbody></table>{notes}</div>";
    }

    public override string ToString()
    {
        var lines = Rows.Prepend(Header).Where(row => row.Count > 0).Select(row => row.Select(DisplayText.Of).ToList()).ToList();
        var widths = lines.SelectMany(line => line.Index()).GroupBy(cell => cell.Index, cell => cell.Item.Length).Select(column => column.Max()).ToList();
        var body = lines.Select(line => string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        return string.Join('\n', body.Prepend(Title).Concat(Notes).Where(line => line.Length > 0));
    }
}
