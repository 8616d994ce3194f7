namespace LatticeNotebooks;

/// <summary>One decoder's results across the SNRs of a sweep.</summary>
public sealed class Curve
{
    internal Curve(string name, IReadOnlyList<CurvePoint> points) => (Name, Points) = (name, points);

    /// <summary>The decoder's name.</summary>
    public string Name { get; }

    /// <summary>One point for each SNR, in the sweep's order.</summary>
    public IReadOnlyList<CurvePoint> Points { get; }

    /// <summary>The frame error rate.</summary>
    public SnrSeries ErrorRate => Series(point => point.ErrorRate);

    /// <summary>The bit error rate of a QAM code.</summary>
    public SnrSeries BitErrorRate => Series(point => point.BitErrorRate);

    /// <summary>The symbol error rate of a QAM code.</summary>
    public SnrSeries SymbolErrorRate => Series(point => point.SymbolErrorRate);

    /// <summary>The mean of C.</summary>
    public SnrSeries MeanNodes => Series(point => point.MeanNodes);

    /// <summary>Pr(C ≥ ρ).</summary>
    public SnrSeries TailAtRho => Series(point => point.TailAtRho);

    /// <summary>The point at one of the simulated SNRs.</summary>
    public CurvePoint At(double decibels) => Points[SnrSeries.IndexOf(Points.Select(point => point.Snr), decibels)];

    /// <summary>The decoder's name.</summary>
    public override string ToString() => Name;

    private SnrSeries Series(Func<CurvePoint, Estimate?> quantity) =>
        new(Points.Select(point => (point.Snr, quantity(point) ?? throw new InvalidOperationException(
            "Only a QAM code has bit and symbol error rates. Use ErrorRate, the frame error rate."))));
}
