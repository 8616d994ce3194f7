using MathNet.Numerics.Statistics;

namespace LatticeNotebooks;

/// <summary>
/// Estimates the mean energy per dimension of a point uniform on a quantizer's cell. For the Voronoi cell it has a
/// control variate with a known mean: the sum of r² − distance² over the lattice points within r of each target.
/// </summary>
internal static class SecondMomentSampler
{
    /// <summary>At diversity 4 this moves an error rate by 0.3%.</summary>
    public const double DefaultPrecision = 7e-4;

    private const string Activity = "Sampling the second moment";
    private const int LeastSamples = 64;
    private const int LargestQuickDimension = 32;
    private const long NodeBudget = 500_000_000;

    /// <summary>In a lattice with a much thinner layer than this, a ball of the cell's volume is mostly empty and now and then packed.</summary>
    private const double ThinnestLayer = 0.02;

    /// <summary>
    /// Samples until the relative standard error reaches <paramref name="precision"/>, or in high dimensions until a budget is spent.
    /// The budget is in nodes, not seconds, so the result depends on the seed alone.
    /// </summary>
    public static Estimate Estimate(Quantizer quantizer, int? paths, double precision = DefaultPrecision, long seed = 1)
    {
        Quantizer.Searcher searcher = quantizer.CreateSearcher(paths);
        if (paths is null)
        {
            SearchForecast.RequireFeasible(searcher.Tree);
        }

        Supervisor supervisor = Supervisor.Current;
        int dimension = searcher.Tree.Size;

        // Lengths are in units of the effective radius, which is r.
        double unit = Math.Pow(Lattice.EffectiveRadiusOf(quantizer.LogVolume, dimension), 2);
        double ball = paths is null && searcher.Tree.Weights.Min() >= ThinnestLayer * unit ? unit : 0;
        RunningStatistics energies = new(), controls = new(), sums = new();
        var random = new RandomStream(seed, Purpose.SecondMoment, 0);
        double budget = NodeBudget * Math.Clamp(Math.Pow(DefaultPrecision / precision, 2), 1, 100);
        double nodes = 0, done = 0, mean, standardError;
        do
        {
            for (int i = 0; i < LeastSamples; i++)
            {
                if (i == 0 || dimension > LargestQuickDimension)
                {
                    double least = Math.Min(1, (double)energies.Count / LeastSamples);
                    supervisor.Step(Activity, Math.Min(least, Math.Max(done, nodes / budget)));
                }

                searcher.AimAtRandom(ref random);
                var neighbours = new Neighbours(ball);
                if (paths is null)
                {
                    nodes += searcher.Enumerator.Enumerate(
                        searcher.Tree, double.PositiveInfinity, long.MaxValue, ref neighbours, supervisor.Cancellation);
                }
                else
                {
                    neighbours.Nearest = searcher.Search();
                    nodes += (double)paths * dimension;
                }

                energies.Push(neighbours.Nearest / unit);
                controls.Push(neighbours.Control / unit);
                sums.Push((neighbours.Nearest + neighbours.Control) / unit);
            }

            double covariance = (sums.Variance - energies.Variance - controls.Variance) / 2;
            double slope = controls.Variance > 0 ? covariance / controls.Variance : 0;
            mean = energies.Mean - slope * (controls.Mean - 2.0 / (dimension + 2));
            standardError = Math.Sqrt(Math.Max(0, energies.Variance - slope * covariance) / energies.Count);
            done = Math.Min(1, Math.Pow(precision * mean / standardError, 2));
        }
        while (standardError > precision * mean && nodes < budget);

        return LatticeNotebooks.Estimate.Normal(mean * unit / dimension, standardError * unit / dimension);
    }

    private struct Neighbours(double ball) : IEnumerationVisitor
    {
        public double Nearest { get; set; } = double.PositiveInfinity;

        public double Control { get; private set; }

        public double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            Nearest = Math.Min(Nearest, squaredDistance);
            Control += Math.Max(0, ball - squaredDistance);
            return Math.Max(Nearest, ball);
        }
    }
}
