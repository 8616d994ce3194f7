namespace LatticeNotebooks;

/// <summary>Why the simulation of one SNR ended.</summary>
public enum StopReason
{
    /// <summary>It has not: the result was loaded from the checkpoint of an interrupted run.</summary>
    Unfinished,

    /// <summary>It ran <see cref="SimulationOptions.Frames"/>.</summary>
    Frames,

    /// <summary>It reached <see cref="SimulationOptions.Errors"/>.</summary>
    Errors,

    /// <summary>It reached <see cref="SimulationOptions.Precision"/>.</summary>
    Precision,

    /// <summary>It passed <see cref="SimulationOptions.TimeLimit"/>.</summary>
    Time,
}
