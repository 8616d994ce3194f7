namespace LatticeNotebooks.Interactive;

/// <summary>A point of a curve, with its interval and what kind of value it is.</summary>
/// <param name="X">The abscissa.</param>
/// <param name="Y">The value.</param>
/// <param name="Low">The lower end of the value's interval, or NaN for none.</param>
/// <param name="High">The upper end of the value's interval, or NaN for none.</param>
/// <param name="Kind">Whether the value is a bound or unreliable.</param>
public readonly record struct DataPoint(double X, double Y, double Low = double.NaN, double High = double.NaN, PointKind Kind = PointKind.Value)
{
    /// <summary>Lifts the pen between two pieces of one series.</summary>
    internal static DataPoint Gap { get; } = new(double.NaN, double.NaN);

    /// <summary>An estimate with its 95% interval. One that saw no events is its upper bound.</summary>
    public static DataPoint Of(double x, Estimate y) => y switch
    {
        { IsUpperBound: true } => new(x, y.Upper, Kind: PointKind.UpperBound),
        { IsLowerBound: true } => new(x, y.Value, y.Lower, y.Upper, PointKind.LowerBound),
        { Warning: not null, Value: not double.NaN } => new(x, y.Value, y.Lower, y.Upper, PointKind.Unreliable),
        _ => new(x, y.Value, y.Lower, y.Upper),
    };
}

/// <summary>How far a plotted value can be trusted.</summary>
public enum PointKind
{
    /// <summary>An exact value or an ordinary estimate.</summary>
    Value,

    /// <summary>The true value is below this one, as when no errors were seen. Drawn hollow over ▾, off the line.</summary>
    UpperBound,

    /// <summary>The true value is above this one, as when time-outs cut a mean. Drawn under ▴.</summary>
    LowerBound,

    /// <summary>The interval may flatter, as when a few importance weights dominate. Drawn hollow.</summary>
    Unreliable,
}
