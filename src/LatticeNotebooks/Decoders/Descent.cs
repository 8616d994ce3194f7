using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>Babai's descent of several trees at once, one in each vector lane, with what it takes to prove that a search would follow it.</summary>
/// <param name="size">The depth.</param>
/// <param name="levels">If given, every choice stays from 0 to levels − 1.</param>
internal sealed class Descent(int size, int? levels = null)
{
    private readonly Vector<double>[] _onPath = new Vector<double>[size];
    private readonly Vector<double>[] _atSibling = new Vector<double>[size];

    public bool IsBounded => levels is not null;

    /// <summary>Babai's points.</summary>
    public Vector<double>[] Points { get; } = new Vector<double>[size];

    /// <summary>Descends trees laid out like <see cref="Tree"/>, but with <paramref name="stride"/> vectors to a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<Vector<double>> columns, int stride, ReadOnlySpan<Vector<double>> weights)
    {
        Span<Vector<double>> points = Points;
        Vector<double> distance = Vector<double>.Zero;
        for (int level = points.Length - 1; level >= 0; level--)
        {
            Vector<double> centre = columns[points.Length * stride + level];
            for (int above = points.Length - 1, at = above * stride + level; above > level; above--, at -= stride)
            {
                centre -= columns[at] * points[above];
            }

            Vector<double> value = Vector.Round(centre), miss = Vector.Abs(centre - value);
            Vector<double> otherMiss = Vector<double>.One - miss;
            if (levels is int count)
            {
                // At an edge of the constellation the only neighbour lies inwards.
                var most = new Vector<double>(count - 1);
                value = Vector.ClampNative(value, Vector<double>.Zero, most);
                miss = Vector.Abs(centre - value);
                Vector<long> outside = Vector.LessThan(centre, Vector<double>.Zero) | Vector.GreaterThan(centre, most);
                otherMiss = Vector<double>.One + Vector.ConditionalSelect(outside, miss, -miss);
            }

            _atSibling[level] = distance + weights[level] * otherMiss * otherMiss;
            _onPath[level] = distance += weights[level] * miss * miss;
            points[level] = value;
        }
    }

    /// <summary>
    /// The lanes where each node of the path has a metric at least that of every sibling passed on the way.
    /// Those siblings are all that the stack would hold, so there it never leaves the path.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<long> BeatsEverySibling(double bias)
    {
        Vector<long> straight = Vector<long>.AllBitsSet;
        var leastWaiting = new Vector<double>(double.PositiveInfinity);
        for (int level = _onPath.Length - 1; level >= 0; level--)
        {
            var credit = new Vector<double>(bias * (_onPath.Length - level));
            straight &= Vector.LessThanOrEqual(_onPath[level] - credit, leastWaiting);
            leastWaiting = Vector.MinNative(leastWaiting, _atSibling[level] - credit);
        }

        return straight;
    }
}
