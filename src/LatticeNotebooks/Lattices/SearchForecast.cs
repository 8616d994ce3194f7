using MathNet.Numerics;

namespace LatticeNotebooks;

/// <summary>Tells early that an enumeration is hopeless, so that it is refused in a moment and not after its last node.</summary>
internal static class SearchForecast
{
    /// <summary>The nodes that a search may take before a forecast is asked for.</summary>
    public const long TrialNodes = 20_000_000;

    /// <summary>Refuses a search inside this radius if the Gaussian heuristic expects more nodes than the limit.</summary>
    public static void RequireFeasible(Tree tree, double squaredRadius)
    {
        // The radius shrinks as points are found, to about that of a ball with the cell's volume.
        double logRadius = Math.Min(Math.Log(squaredRadius) / 2, Math.Log(Lattice.EffectiveRadiusOf(tree.LogVolume(), tree.Size)));
        double nodes = 0, logCell = 0;
        for (int depth = 1; depth <= tree.Size; depth++)
        {
            logCell += Math.Log(tree.Weights[tree.Size - depth]) / 2;
            nodes += Math.Exp(depth * (logRadius + Math.Log(Math.PI) / 2) - SpecialFunctions.GammaLn(depth / 2.0 + 1) - logCell);
        }

        if (nodes > Limits.ExactSearchNodes)
        {
            throw new LimitExceededException(FormattableString.Invariant(
                $"An exact search in these {tree.Size} dimensions would take about {nodes:0e0} nodes, past the limit of {Limits.ExactSearchNodes:0e0}. Use fewer dimensions."));
        }
    }
}
