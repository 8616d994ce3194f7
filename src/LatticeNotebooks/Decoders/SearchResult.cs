namespace LatticeNotebooks;

/// <summary>What one search cost.</summary>
/// <param name="Nodes">The complexity C.</param>
/// <param name="TimedOut">The decoder gave up, which counts as a frame error.</param>
public readonly record struct SearchResult(long Nodes, bool TimedOut = false);
