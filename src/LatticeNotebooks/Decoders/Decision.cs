namespace LatticeNotebooks;

/// <summary>The outcome of one search.</summary>
public sealed class Decision
{
    internal Decision(IReadOnlyList<long> point, double squaredDistance, SearchResult result) =>
        (Point, SquaredDistance, Nodes, TimedOut) = (point, squaredDistance, result.Nodes, result.TimedOut);

    /// <summary>The integers z, in the problem's own basis. After a time-out they are Babai's point.</summary>
    public IReadOnlyList<long> Point { get; }

    /// <summary>|t − R·z|².</summary>
    public double SquaredDistance { get; }

    /// <summary>The complexity C.</summary>
    public long Nodes { get; }

    /// <summary>The decoder gave up.</summary>
    public bool TimedOut { get; }
}
