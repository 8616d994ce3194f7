namespace LatticeNotebooks;

/// <summary>A guess at how a search would end. It steers the sampling, and is never counted.</summary>
/// <param name="Nodes">C, were there no time-out.</param>
/// <param name="WrongPoint">The chance that it ends on a wrong point.</param>
internal readonly record struct Forecast(double Nodes, double WrongPoint);

/// <summary>
/// Forecasts searches that were cut short, with the help of the point that was sent. One for each thread.
/// </summary>
internal sealed class Forecaster(int size)
{
    private readonly TreeSize _treeSize = new(size);

    /// <summary>Whether a decoder is a stack search in the code's own basis.</summary>
    public static bool Serves(LatticeDecoder decoder) =>
        decoder is { Reduction: Reduction.None, FixedStackBias: not null };

    /// <summary>
    /// The nodes are those that cost less than the sent path does at its worst. The chance of a wrong point is the
    /// Gaussian heuristic's.
    /// </summary>
    public Forecast Of(LatticeDecoder decoder, Tree tree, ReadOnlySpan<double> sent)
    {
        double bias = decoder.FixedStackBias!.Value;
        double peak = double.NegativeInfinity, distance = 0;
        for (int level = size - 1; level >= 0; level--)
        {
            double miss = sent[level] - tree.Centre(level, sent);
            distance += tree.Weights[level] * miss * miss;
            peak = Math.Max(peak, distance - bias * (size - level));
        }

        // A wrong leaf can win from further away than the sent one, by up to what the bias forgives.
        double reach = Math.Sqrt(distance + Math.Max(0, peak + bias * size - distance) / 2);
        var random = RandomStream.SeededBy(distance, Purpose.Pilot);
        double nodes = _treeSize.Count(tree, peak, bias, ref random);

        // Near the time-out, a closer estimate spares many whole searches.
        double near = Math.Max(0.4 * decoder.TimeOut, 20_000);
        for (int done = 1; done < 8 && nodes > near && nodes < 2 * decoder.TimeOut; done++)
        {
            nodes += (_treeSize.Count(tree, peak, bias, ref random) - nodes) / (done + 1);
        }

        return new Forecast(
            nodes,
            Math.Min(1, Math.Pow(reach / Lattice.EffectiveRadiusOf(tree.LogVolume(), size), size)));
    }
}
