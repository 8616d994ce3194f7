using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>The Voronoi cell of a lattice in the plane.</summary>
internal static class PlaneCell
{
    /// <summary>The corners, anticlockwise, from a reduced basis.</summary>
    public static Vector<double>[] Corners(Vector<double> first, Vector<double> second)
    {
        // With an obtuse angle between the two, the origin's neighbours are ±first, ±second and ±(first + second).
        second = first.DotProduct(second) > 0 ? -second : second;
        (first, second) = Cross(first, second) > 0 ? (first, second) : (second, first);
        bool rectangle = -first.DotProduct(second) <= 1e-12 * Math.Min(first.DotProduct(first), second.DotProduct(second));
        Vector<double>[] half = rectangle ? [first, second] : [first, first + second, second];
        Vector<double>[] neighbours = [.. half, .. half.Select(neighbour => -neighbour)];
        return [.. neighbours.Select((neighbour, i) => EquallyFarFromOrigin(neighbour, neighbours[(i + 1) % neighbours.Length]))];
    }

    private static double Cross(Vector<double> a, Vector<double> b) => a[0] * b[1] - a[1] * b[0];

    private static Vector<double> EquallyFarFromOrigin(Vector<double> a, Vector<double> b) =>
        (a + CreateVector.Dense([-a[1], a[0]]) * ((b - a).DotProduct(b) / Cross(a, b))) / 2;
}
