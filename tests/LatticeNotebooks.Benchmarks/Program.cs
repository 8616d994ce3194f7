using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using LatticeNotebooks.Benchmarks;

// One process, so that both sides of every ratio meet the same machine in the same state.
IConfig config = DefaultConfig.Instance
    .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(2).WithIterationCount(9))
    .AddDiagnoser(MemoryDiagnoser.Default)
    .AddColumn(StatisticColumn.Median, MedianColumn.PerItem, MedianColumn.SpeedUp)
    .HideColumns("Mean", "Error", "Ratio", "RatioSD", "Gen0", "Gen1", "Gen2", "Alloc Ratio");
var summaries = BenchmarkSwitcher.FromAssembly(typeof(MedianColumn).Assembly).Run(args, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
