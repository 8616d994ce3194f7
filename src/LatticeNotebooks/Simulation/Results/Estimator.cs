using static System.FormattableString;

namespace LatticeNotebooks;

/// <summary>Turns one curve's tally at one SNR into estimates with intervals.</summary>
internal sealed class Estimator(PointTally point, int curve, Sampling sampling)
{
    private readonly long _frames = point.Frames;

    public Tally Tally { get; } = point.Curves[curve];

    /// <summary>
    /// The 95% interval of a mean of terms that are never negative: Wilson's for a plain count, and otherwise Fay and Feuer's gamma interval,
    /// whose upper end allows for one more term as large as the largest.
    /// </summary>
    public static (double Lower, double Upper) Interval(Moments sum, long frames, bool isCount)
    {
        double mean = sum.Mean(frames);
        if (!isCount)
        {
            double error = sum.StandardError(frames), largest = sum.Largest / frames;
            return (GammaQuantile(mean, error, -Estimate.Coverage), GammaQuantile(mean + largest, double.Hypot(error, largest), Estimate.Coverage));
        }

        double pull = Estimate.Coverage * Estimate.Coverage / frames;
        double middle = (mean + pull / 2) / (1 + pull), half = Math.Sqrt(pull * (mean * (1 - mean) + pull / 4)) / (1 + pull);
        return (middle - half, Math.Clamp(middle + half, mean, 1));
    }

    public Estimate Probability(Quantity quantity) => Rate(Tally[quantity], 1, isCount: sampling == Sampling.Plain, Replicates(quantity, 0, 1));

    /// <summary>The fraction of a frame's bits or symbols in error. Its standard error is over frames, since their errors come together.</summary>
    public Estimate Fraction(Quantity quantity, int perFrame) => Rate(Tally[quantity], perFrame, isCount: false, Replicates(quantity, 0, perFrame));

    public Estimate MeanNodes(int dimension)
    {
        Moments extra = Tally[Quantity.ExtraNodes];
        double mean = dimension + extra.Mean(_frames), error = extra.StandardError(_frames), share = extra.Largest / (mean * _frames);
        double lower = mean - Estimate.Coverage * error;
        return new Estimate(mean, error, mean >= dimension ? Math.Max(lower, dimension) : lower, mean + Estimate.Coverage * error)
        {
            IsLowerBound = Tally[Quantity.TimeOuts].Count > 0,
            Warning = share > 0.1 ? Invariant($"One frame holds {100 * share:0}% of all nodes, so the interval may be too narrow.") : null,
            Replicates = Replicates(Quantity.ExtraNodes, dimension, 1),
        };
    }

    /// <summary>Pr(C ≥ L) at each bin edge above m, as far as any frame reached.</summary>
    public List<TailPoint> Tail(int dimension)
    {
        List<TailPoint> tail = [];
        Moments beyond = default;
        for (int bin = Tally.Histogram.Length - 1; bin >= 0 && Tally.EdgeOf(bin) > dimension; bin--)
        {
            beyond += Tally.Histogram[bin];
            tail.Add(new TailPoint(Tally.EdgeOf(bin), Rate(beyond, 1, isCount: sampling == Sampling.Plain, [])));
        }

        tail.Reverse();
        return tail;
    }

    /// <summary>Wilson and Hilferty's approximation, at a number of normal standard deviations.</summary>
    private static double GammaQuantile(double mean, double deviation, double score)
    {
        double spread = deviation / (3 * mean);
        return mean * Math.Pow(Math.Max(0, 1 - spread * spread + score * spread), 3);
    }

    private Estimate Rate(Moments sum, int perFrame, bool isCount, double[] replicates)
    {
        if (!(sum.Total > 0))
        {
            // The exact one-sided 95% bound. A weight is at most the inverse of the defensive share.
            double bound = -NearZero.ExpMinusOne(Math.Log(0.05) / _frames) / (sampling == Sampling.Plain ? 1 : Proposal.DefensiveShare);
            return new Estimate(0, 0, 0, Math.Min(bound, 1)) { IsUpperBound = true, Replicates = replicates };
        }

        (double lower, double upper) = Interval(sum, _frames, isCount);
        double mean = sum.Mean(_frames) / perFrame;
        return new Estimate(mean, sum.StandardError(_frames) / perFrame, lower / perFrame, Math.Max(mean, Math.Min(upper / perFrame, 1)))
        {
            Warning = sampling == Sampling.Importance && sum.IsDominated
                ? Invariant($"A few weights dominate: {sum.Count} events count as {sum.EffectiveCount:0.#}, and the heaviest is {100 * sum.Largest / sum.Total:0}% of the estimate. Run more frames.")
                : null,
            Replicates = replicates,
        };
    }

    private double[] Replicates(Quantity quantity, double offset, int perFrame)
    {
        double[] totals = Tally.GroupTotals(quantity).ToArray();

        // Summing the others, not subtracting from the whole, leaves an exact zero when one group holds every event.
        return [.. Enumerable.Range(0, Tally.Groups).Select(left =>
            offset + totals.Where((_, group) => group != left).Sum() / (_frames - point.GroupFrames[left]) / perFrame)];
    }
}
