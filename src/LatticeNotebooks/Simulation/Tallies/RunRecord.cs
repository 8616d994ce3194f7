using System.Globalization;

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
    /// <summary>The parameter that is raised wherever a seed comes to mean other frames or other outcomes.</summary>
    public const string FrameStream = "frame stream";

    /// <summary>The parameter that is there only if frames share their dithers.</summary>
    public const string FramesPerDither = "frames per dither";

    /// <summary>The parameter that is there only under ARQ.</summary>
    public const string RoundsName = "rounds";

    /// <summary>The version of the file that this was read from, if any.</summary>
    public int? FormatVersion { get; init; }

    public bool SharesDithers => Parameters.ContainsKey(FramesPerDither);

    public bool HasArq => Parameters.ContainsKey(RoundsName);

    /// <summary>L, which is 1 without ARQ.</summary>
    public int Rounds => int.Parse(Parameters.GetValueOrDefault(RoundsName, "1"), CultureInfo.InvariantCulture);

    /// <summary>Each parameter in which this run differs from another, as "name is A, not B".</summary>
    public IEnumerable<string> DifferencesFrom(OrderedDictionary<string, string> other) =>
        from name in Parameters.Keys.Union(other.Keys)
        let absent = name == FramesPerDither ? "1" : "none"
        let mine = Parameters.GetValueOrDefault(name, absent)
        let theirs = other.GetValueOrDefault(name, absent)
        where mine != theirs
        select $"{name} is '{mine}', not '{theirs}'";
}
