using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;
using static System.FormattableString;

namespace LatticeNotebooks.Interactive;

/// <summary>What a cell's progress bar shows. With no text, it shows nothing.</summary>
internal sealed record ProgressBar(double Fraction, string Text)
{
    public string ToHtml() => Text.Length == 0 ? "<span></span>" : Invariant($"<progress value=\"{Fraction:0.000}\"></progress> {Text}");
}

/// <summary>One progress bar for all the simulations of a cell. It appears once the cell has been busy for a moment, and goes when they end.</summary>
internal sealed class CellProgress(KernelInvocationContext cell) : IProgress<SimulationProgress>
{
    private static readonly ConditionalWeakTable<KernelInvocationContext, CellProgress> Cells = [];

    private readonly Stopwatch _sinceShown = Stopwatch.StartNew();
    private readonly Lock _gate = new();
    private DisplayedValue? _bar;
    private int _finished;

    /// <summary>The least time before the first report and between two.</summary>
    public static TimeSpan Interval { get; set; } = TimeSpan.FromSeconds(0.5);

    /// <summary>Gives a simulation the running cell's progress bar and cancellation, unless it has its own.</summary>
    public static SimulationOptions Attach(SimulationOptions options) => KernelInvocationContext.Current is not { } cell ? options : options with
    {
        Progress = options.Progress ?? Cells.GetValue(cell, context => new CellProgress(context)),
        Cancellation = options.Cancellation.CanBeCanceled ? options.Cancellation : cell.CancellationToken,
    };

    public void Report(SimulationProgress value)
    {
        lock (_gate)
        {
            if (value.IsFinished)
            {
                _finished++;
                _bar?.Update(new ProgressBar(1, ""));
            }
            else if (_sinceShown.Elapsed >= Interval)
            {
                string which = _finished == 0 ? "Simulating" : Invariant($"Simulation {_finished + 1}");
                string left = value.Remaining is { } time ? $", about {DisplayText.Duration(time)} left" : "";
                var bar = new ProgressBar(value.Fraction, Invariant($"{which}: {100 * value.Fraction:0}%{left}"));
                _bar?.Update(bar);
                _bar ??= cell.Display(bar);
                _sinceShown.Restart();
            }
        }
    }
}
