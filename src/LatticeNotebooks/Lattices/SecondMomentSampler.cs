using MathNet.Numerics.Statistics;

namespace LatticeNotebooks;

/// <summary>Estimates the mean energy per dimension of a point uniform on a Voronoi cell.</summary>
internal static class SecondMomentSampler
{
    /// <summary>At diversity 4 this moves an error rate by 0.3%.</summary>
    public const double DefaultPrecision = 7e-4;

    private const int LeastSamples = 64;
    private const long NodeBudget = 500_000_000;

    /// <summary>
    /// Samples until the relative standard error reaches <paramref name="precision"/>, or in high dimensions until a budget is spent.
    /// The budget is in nodes, not seconds, so the result depends on the seed alone.
    /// </summary>
    public static Estimate Estimate(Quantizer quantizer, double precision = DefaultPrecision, long seed = 1)
    {
        Quantizer.Searcher searcher = quantizer.CreateSearcher();
        var point = new double[quantizer.Basis.RowCount];
        var energies = new RunningStatistics();
        var random = new RandomStream(seed, Purpose.SecondMoment, 0);
        double nodesLeft = NodeBudget * Math.Clamp(Math.Pow(DefaultPrecision / precision, 2), 1, 100);
        double standardError;
        do
        {
            for (int i = 0; i < LeastSamples; i++)
            {
                searcher.DrawFromCell(ref random, point);
                energies.Push(Dense.Dot(point, point) / quantizer.Basis.ColumnCount);
                nodesLeft -= searcher.Enumerator.LastNodes;
            }

            standardError = Math.Sqrt(energies.Variance / energies.Count);
        }
        while (standardError > precision * energies.Mean && nodesLeft > 0);

        return LatticeNotebooks.Estimate.Normal(energies.Mean, standardError);
    }
}
