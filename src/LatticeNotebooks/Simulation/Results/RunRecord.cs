namespace LatticeNotebooks;

/// <summary>All that is known of a run, finished or not: what a result shows and what a file stores.</summary>
internal sealed record RunRecord(
    string LibraryVersion,
    OrderedDictionary<string, string> Parameters,
    SpaceTimeCode? Code,
    int TransmitAntennas,
    int ReceiveAntennas,
    long Seed,
    Sampling Sampling,
    Shard Shard,
    long FramesAsked,
    int BlockSize,
    Snr[] Snrs,
    double[] Rates,
    string[] DecoderNames,
    PointState[] Points)
{
    public static RunRecord Empty(Experiment experiment) => new(
        typeof(RunRecord).Assembly.GetName().Version!.ToString(3),
        experiment.Parameters(),
        experiment.Link?.Code,
        experiment.TransmitAntennas,
        experiment.Channel.ReceiveAntennas,
        experiment.Options.Seed,
        experiment.Options.Sampling,
        experiment.Options.Shard ?? Shard.Whole,
        experiment.Options.Frames,
        experiment.BlockSize,
        experiment.Snrs,
        experiment.Rates,
        [.. experiment.Decoders.Select(decoder => decoder.Name)],
        [.. experiment.Snrs.Select(_ => new PointState(new PointTally(experiment.Curves)))]);

    /// <summary>Each parameter in which this run differs from another, as "name is A, not B".</summary>
    public IEnumerable<string> DifferencesFrom(RunRecord other) =>
        from name in Parameters.Keys.Union(other.Parameters.Keys)
        let mine = Parameters.GetValueOrDefault(name, "none")
        let theirs = other.Parameters.GetValueOrDefault(name, "none")
        where mine != theirs
        select $"{name} is '{mine}', not '{theirs}'";
}
