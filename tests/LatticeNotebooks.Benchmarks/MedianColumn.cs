using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using static System.FormattableString;

namespace LatticeNotebooks.Benchmarks;

/// <summary>A benchmark's parameter: what it runs on, and how many frames or targets one call takes.</summary>
public sealed record Workload(int Dimension, int Items)
{
    public override string ToString() => Invariant($"m={Dimension}, n={Items}");
}

/// <summary>Columns from the median time, where BenchmarkDotNet's own ratio is of means.</summary>
internal sealed class MedianColumn(string name, Func<Summary, BenchmarkCase, string> cell) : IColumn
{
    public static MedianColumn PerItem { get; } = new("µs each", (summary, benchmark) =>
        Invariant($"{Median(summary, benchmark) / 1000 / benchmark.Parameters.Items.Select(item => item.Value).OfType<Workload>().Single().Items:G3}"));

    public static MedianColumn SpeedUp { get; } = new("Speed-up", (summary, benchmark) =>
        summary.GetBaseline(summary.GetLogicalGroupKey(benchmark)) is BenchmarkCase baseline ? Invariant($"{Median(summary, baseline) / Median(summary, benchmark):0.00}") : "");

    public string Id => name;

    public string ColumnName => name;

    public string Legend => "From the median time";

    public bool AlwaysShow => true;

    public bool IsNumeric => true;

    public int PriorityInCategory => 0;

    public ColumnCategory Category => ColumnCategory.Custom;

    public UnitType UnitType => UnitType.Dimensionless;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) => cell(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => cell(summary, benchmarkCase);

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    private static double Median(Summary summary, BenchmarkCase benchmark) => summary[benchmark]?.ResultStatistics?.Median ?? double.NaN;
}
