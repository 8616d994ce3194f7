namespace LatticeNotebooks.Interactive;

/// <summary>A laid-out figure, in typographic points from the top left: what SVG, PDF and PNG all draw.</summary>
internal sealed record Picture(double Width, double Height, IReadOnlyList<Element> Elements);

internal abstract record Element;

/// <summary>Open or closed polylines in one style.</summary>
internal sealed record Outline(IReadOnlyList<(double X, double Y)[]> Pieces, string Stroke, double Width) : Element
{
    public double[] Dash { get; init; } = [];

    /// <summary>A filled outline is closed too.</summary>
    public string? Fill { get; init; }

    public double FillOpacity { get; init; } = 1;
}

/// <summary>One small closed shape repeated at many places.</summary>
internal sealed record Stamps((double X, double Y)[] Shape, IReadOnlyList<(double X, double Y)> Places, string Stroke, string Fill) : Element
{
    public const double StrokeWidth = 0.6;
}

/// <summary>Text on a baseline through (X, Y). <paramref name="Anchor"/> is 0 at its start and 1 at its end.</summary>
internal sealed record Caption(string Text, double X, double Y, double Size, double Anchor) : Element
{
    public string Colour { get; init; } = Palette.Text;

    public bool Upwards { get; init; }
}

internal sealed record Clipped(Box Box, IReadOnlyList<Element> Elements) : Element;

internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public bool Contains((double X, double Y) point) => point.X > Left && point.X < Right && point.Y > Top && point.Y < Bottom;

    public (double X, double Y)[] Border => [(Left, Top), (Right, Top), (Right, Bottom), (Left, Bottom), (Left, Top)];
}
