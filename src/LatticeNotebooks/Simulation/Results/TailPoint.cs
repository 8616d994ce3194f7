namespace LatticeNotebooks;

/// <summary>One point of the complexity's tail distribution.</summary>
/// <param name="Nodes">L.</param>
/// <param name="Probability">Pr(C ≥ L).</param>
public sealed record TailPoint(long Nodes, Estimate Probability);
