using System.Globalization;
using Microsoft.Data.Analysis;

namespace LatticeNotebooks.Interactive;

/// <summary>CSV in which numbers keep every digit and text stays text in a spreadsheet.</summary>
internal static class CsvText
{
    public static string Of(DataFrame frame) => Of(frame.Columns.Select(column => column.Name), frame.Rows);

    public static string Of(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) =>
        string.Concat(rows.Prepend(header).Select(row => string.Join(',', row.Select(Field)) + "\n"));

    private static string Field(object? value)
    {
        string text = value is double.NaN or float.NaN ? "" : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..] && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            text = "'" + text;
        }

        return text.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
