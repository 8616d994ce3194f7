namespace LatticeNotebooks;

/// <summary>The results of one simulation, with all that is needed to repeat it.</summary>
public sealed class SweepResult
{
    private readonly Estimator[] _outages;

    internal SweepResult(RunRecord record, IReadOnlyList<LatticeDecoder>? decoders = null)
    {
        Record = record;
        Warnings = record.Sampling == Sampling.Importance
            && record.Parameters.GetValueOrDefault(RunRecord.FrameStream) == "1"
            ? ["These frames are from the importance sampler of format 1, which could read low with no sign of it."]
            : [];
        PointTally[] tallies = [.. record.Points.Select(point => point.Total())];
        Estimator[] Estimators(int curve) =>
            [.. tallies.Select(tally => new Estimator(tally, curve, record.Sampling, record.SharesDithers))];
        Curves = [.. record.DecoderNames.Select((name, i) => new Curve(this, name, decoders?[i], Estimators(i + 1)))];
        _outages = Estimators(0);
        Outage = new SnrSeries(record.Snrs.Zip(_outages, (snr, outage) => (snr, outage.Probability(Quantity.Errors))))
        {
            Source = (this, null),
        };
        Frames = [.. tallies.Select(tally => tally.Frames)];
    }

    /// <summary>One curve for each decoder, in the order given.</summary>
    public IReadOnlyList<Curve> Curves { get; }

    /// <summary>The outage probability on the same frames; under ARQ, after the last round.</summary>
    public SnrSeries Outage { get; }

    /// <summary>
    /// The throughput of ARQ with a perfect long code, which needs another round exactly while in outage.
    /// </summary>
    public SnrSeries OutageThroughput => field ??=
        new SnrSeries(
            _outages.Select((outage, i) => (Record.Snrs[i], outage.Throughput(Record.Rounds, Record.Rates[i]))))
        {
            Source = (this, null),
        };

    /// <summary>The SNRs, in the order given.</summary>
    public IReadOnlyList<Snr> Snrs => Record.Snrs.AsReadOnly();

    /// <summary>R at each SNR, in bits per channel use.</summary>
    public IReadOnlyList<double> Rates => Record.Rates.AsReadOnly();

    /// <summary>The frames simulated at each SNR.</summary>
    public IReadOnlyList<long> Frames { get; }

    /// <summary>The rule that ended each SNR.</summary>
    public IReadOnlyList<StopReason> StoppedOn => [.. Record.Points.Select(point => point.Stop)];

    /// <summary>The code; null when only the outage was measured.</summary>
    public SpaceTimeCode? Code => Record.Code;

    /// <summary>M.</summary>
    public int TransmitAntennas => Record.TransmitAntennas;

    /// <summary>N.</summary>
    public int ReceiveAntennas => Record.ReceiveAntennas;

    /// <summary>The seed.</summary>
    public long Seed => Record.Seed;

    /// <summary>How the channels were drawn.</summary>
    public Sampling Sampling => Record.Sampling;

    /// <summary>Every parameter that decides a frame's outcome, as text.</summary>
    public IReadOnlyDictionary<string, string> Parameters => Record.Parameters.AsReadOnly<string, string>();

    /// <summary>The version of the library that ran it.</summary>
    public string LibraryVersion => Record.LibraryVersion;

    /// <summary>
    /// What went wrong beside the simulation, such as a checkpoint that could not be saved. Not stored.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; internal init; }

    internal bool CheckpointFailed { get; init; }

    internal RunRecord Record { get; }

    /// <summary>The curve of the decoder at a place in the list.</summary>
    public Curve this[int index] => Curves[Require.InRange(index, 0, Curves.Count - 1)];

    /// <summary>The curve of the decoder with a name.</summary>
    public Curve this[string name] => Curves.FirstOrDefault(curve => curve.Name == name)
        ?? throw Require.Violation(nameof(name), $"must be one of {string.Join("; ", Curves)}, but is '{name}'.");

    /// <summary>Reads a saved result or a checkpoint.</summary>
    public static SweepResult Load(string path) => new(ResultFile.Read(path));

    /// <summary>The single run that these saved shards make up. Missing, repeated, unfinished and foreign shards are refused by name.</summary>
    public static SweepResult Merge(params IEnumerable<string> paths) => new(Shards.Merge([.. paths.Select(path => (path, ResultFile.Read(path)))]));

    /// <summary>Writes the parameters, the code and the raw tallies. The file is replaced in one step, or not at all.</summary>
    public void Save(string path) => ResultFile.Write(path, Record);
}
