using LatticeNotebooks.Interactive;
using static System.FormattableString;

namespace LatticeNotebooks.Cli;

/// <summary>A simulation's progress on standard error.</summary>
internal sealed class SimulationStatus(TextWriter error) : IProgress<SimulationProgress>
{
    private readonly StatusLine _line = new(error);

    public void Report(SimulationProgress value)
    {
        string text = Invariant($"{100 * value.Fraction:0}% after {DisplayText.Duration(value.Elapsed)}");
        if (value.IsFinished)
        {
            _line.Keep(text);
        }
        else
        {
            _line.Show(value.Remaining is { } left ? $"{text}, about {DisplayText.Duration(left)} left" : text);
        }
    }
}
