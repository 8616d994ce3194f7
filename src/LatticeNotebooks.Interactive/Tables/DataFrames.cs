using System.Reflection;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive;

namespace LatticeNotebooks.Interactive;

/// <summary>Makes, shows and saves DataFrames.</summary>
public static class DataFrames
{
    /// <summary>A DataFrame with a row for each item and a column for each property, as of <c>new { bias, nodes }</c>.</summary>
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
            _ => [new StringDataFrameColumn(name, values.Select(DisplayText.Of))],
        };
    }
}
