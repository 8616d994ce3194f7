namespace LatticeNotebooks.Interactive;

/// <summary>The usual figures of a simulation, ready to show or to add to.</summary>
public static class ResultPlots
{
    /// <summary>Each decoder's frame error rate against SNR.</summary>
    public static Figure PlotErrorRate(this SweepResult result) => Plot(result, "Frame error rate", curve => curve.ErrorRate);

    /// <summary>Each decoder's bit error rate against SNR, for a QAM code.</summary>
    public static Figure PlotBitErrorRate(this SweepResult result) => Plot(result, "Bit error rate", curve => curve.BitErrorRate);

    /// <summary>Each decoder's mean complexity against SNR.</summary>
    public static Figure PlotMeanNodes(this SweepResult result) => Plot(result, "Mean complexity (nodes per frame)", curve => curve.MeanNodes);

    /// <summary>Each decoder's Pr(C ≥ ρ) against SNR.</summary>
    public static Figure PlotTailAtRho(this SweepResult result) => Plot(result, "Pr(C ≥ ρ)", curve => curve.TailAtRho);

    /// <summary>Each decoder's Pr(C ≥ L) against L, at one of the simulated SNRs.</summary>
    public static Figure PlotTail(this SweepResult result, double decibels) =>
        result.Curves.Aggregate(TailAxes(), (figure, curve) => figure.Tail(curve.Name, curve.At(decibels)));

    /// <summary>One decoder's Pr(C ≥ L) against L, at each simulated SNR.</summary>
    public static Figure PlotTail(this Curve curve) => curve.Points.Aggregate(TailAxes(), (figure, point) => figure.Tail(point.Snr.ToString(), point));

    private static Figure TailAxes() => new(Axis.Log("L (nodes)"), Axis.Log("Pr(C ≥ L)"));

    private static Figure Plot(SweepResult result, string quantity, Func<Curve, SnrSeries> select) =>
        result.Curves.Aggregate(Figure.AgainstSnr(quantity).From(result), (figure, curve) => figure.Curve(curve.Name, select(curve)));
}
