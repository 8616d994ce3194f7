namespace LatticeNotebooks;

/// <summary>How far a simulation has come.</summary>
public sealed class SimulationProgress
{
    internal SimulationProgress(double fraction, TimeSpan elapsed, TimeSpan? remaining, bool isFinished) =>
        (Fraction, Elapsed, Remaining, IsFinished) = (fraction, elapsed, remaining, isFinished);

    /// <summary>From 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>The time since the call began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>A guess at the time left; null until there is something to go by.</summary>
    public TimeSpan? Remaining { get; }

    /// <summary>This is the last report, whether the run succeeded or not.</summary>
    public bool IsFinished { get; }
}
