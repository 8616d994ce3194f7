using System.Reflection;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive;

namespace LatticeNotebooks.Interactive;

/// <summary>Makes, shows and saves DataFrames.</summary>
public static class DataFrames
{
    /// <summary>
    /// A row for each decoder and SNR, or for each SNR if only the outage was measured. Each estimate, such as <c>fer</c>, comes with
    /// <c>fer_se</c>, the 95% interval's <c>fer_low</c> and <c>fer_high</c>, and <c>fer_note</c>, which says if it is a bound or has a warning.
    /// </summary>
    public static DataFrame ToDataFrame(this SweepResult result) =>
        new(ResultColumns.Of(result).SelectMany(column => Columns(column.Name, column.Type, [.. column.Values])));

    /// <summary>A row for each SNR, with <c>snr_db</c> and the five columns of the estimate <c>value</c>.</summary>
    public static DataFrame ToDataFrame(this SnrSeries series) => series.Select(point => new { snr_db = point.Snr, value = point.Estimate }).ToDataFrame();

    /// <summary>
    /// A row for each item and a column for each property, as of <c>new { bias, nodes }</c>.
    /// An <see cref="Estimate"/> becomes five columns, which a cell shows as one.
    /// </summary>
    public static DataFrame ToDataFrame<T>(this IEnumerable<T> rows)
    {
        var items = rows.ToList();
        var properties = typeof(T).GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property => property.GetIndexParameters().Length == 0).ToList();
        Require.That(properties.Count > 0, nameof(rows), $"must have properties to make columns of, as new {{ bias, nodes }} has, but {typeof(T).Name} has none.");
        return new DataFrame(properties.SelectMany(property => Columns(property.Name, property.PropertyType, [.. items.Select(item => property.GetValue(item))])));
    }

    /// <summary>Shows the table in the cell. <c>lattice-notebooks run</c> also writes it to <c>out/data/NAME.csv</c>.</summary>
    public static void Publish(this DataFrame frame, string name)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        KernelInvocationContext.Current?.Display(new PublishedTable(name, frame));
    }

    /// <summary>Writes the table as CSV, whatever the machine's culture.</summary>
    public static void Save(this DataFrame frame, string path)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        OutputFile.Write(path, CsvText.Of(frame));
    }

    internal static string Word(Enum value) => value.ToString().ToLowerInvariant();

    private static DataFrameColumn[] Columns(string name, Type type, List<object?> values)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return type switch
        {
            _ when type == typeof(double) => [new DoubleDataFrameColumn(name, values.Cast<double?>())],
            _ when type == typeof(float) => [new SingleDataFrameColumn(name, values.Cast<float?>())],
            _ when type == typeof(int) => [new Int32DataFrameColumn(name, values.Cast<int?>())],
            _ when type == typeof(long) => [new Int64DataFrameColumn(name, values.Cast<long?>())],
            _ when type == typeof(bool) => [new BooleanDataFrameColumn(name, values.Cast<bool?>())],
            _ when type == typeof(Snr) => [new DoubleDataFrameColumn(name, values.Cast<Snr?>().Select(snr => snr?.Decibels))],
            _ when type == typeof(Estimate) => EstimateColumns.Of(name, [.. values.Cast<Estimate?>()]),
            _ => [new StringDataFrameColumn(name, values.Select(DisplayText.InFull))],
        };
    }
}
