namespace LatticeNotebooks.Interactive;

/// <summary>The map from a panel's data to its box on the page.</summary>
internal sealed record Plot(Box Box, Scale X, Scale Y)
{
    /// <summary>How many boxes away a point may be: viewers mishandle coordinates that are much larger.</summary>
    private const double Reach = 100;

    public double Left(double x) => Box.Left + Math.Clamp(X.Fraction(x), -Reach, Reach) * Box.Width;

    public double Top(double y) => Box.Bottom - Math.Clamp(Y.Fraction(y), -Reach, Reach) * Box.Height;

    public (double X, double Y) At(DataPoint point) => (Left(point.X), Top(point.Y));

    public bool Holds(DataPoint point) => X.Holds(point.X) && Y.Holds(point.Y);
}
