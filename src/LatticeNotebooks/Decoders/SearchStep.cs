namespace LatticeNotebooks;

/// <summary>One node that a search counted.</summary>
public sealed class SearchStep
{
    internal SearchStep(IReadOnlyList<long> path, double squaredDistance) => (Path, SquaredDistance) = (path, squaredDistance);

    /// <summary>The choices from the root down to the node: the last coordinate first.</summary>
    public IReadOnlyList<long> Path { get; }

    /// <summary>The squared distance so far.</summary>
    public double SquaredDistance { get; }

    /// <summary>The paper's metric μ = b·k − (squared distance so far) at depth k.</summary>
    public double Metric(double bias) => bias * Path.Count - SquaredDistance;
}
