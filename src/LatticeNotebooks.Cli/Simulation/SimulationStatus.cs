using static System.FormattableString;

namespace LatticeNotebooks.Cli;

/// <summary>A run's progress on standard error: one line that is rewritten on a terminal, and ever rarer lines in a log.</summary>
internal sealed class SimulationStatus(TextWriter error) : IProgress<SimulationProgress>
{
    private const int Width = 48;

    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(5);

    private readonly bool _isTerminal = error == Console.Error && !Console.IsErrorRedirected;
    private TimeSpan _nextLine = TimeSpan.FromSeconds(1);

    public void Report(SimulationProgress value)
    {
        string text = Invariant($"{100 * value.Fraction:0}% after {Duration(value.Elapsed)}")
            + (value is { IsFinished: false, Remaining: TimeSpan left } ? $", about {Duration(left)} left" : "");
        if (_isTerminal)
        {
            error.Write($"\r{text,-Width}{(value.IsFinished ? Environment.NewLine : "")}");
        }
        else if (value.IsFinished || value.Elapsed >= _nextLine)
        {
            error.WriteLine(text);
            _nextLine = value.Elapsed + (value.Elapsed < LongestSilence ? value.Elapsed : LongestSilence);
        }
    }

    private static string Duration(TimeSpan time) =>
        time.TotalMinutes < 2 ? Invariant($"{time.TotalSeconds:0.0} s") : time.TotalHours < 2 ? Invariant($"{time.TotalMinutes:0} min") : Invariant($"{time.TotalHours:0.0} h");
}
