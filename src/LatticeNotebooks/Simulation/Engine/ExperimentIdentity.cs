using System.Globalization;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using static System.FormattableString;

namespace LatticeNotebooks;

/// <summary>An experiment in the words by which checkpoints, shards and caches know it.</summary>
internal static class ExperimentIdentity
{
    public static RunRecord EmptyRecord(this Experiment experiment) => new(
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
        [.. experiment.Points.Select(point => point.Rate)],
        [.. experiment.Receivers.Select(receiver => receiver.Decoder.Name)],
        [.. experiment.Snrs.Select(_ => new PointState(new PointTally(experiment.Curves)))]);

    /// <summary>
    /// All that decides a frame's outcome. Stored results are compared by it, so no wording ever changes.
    /// </summary>
    public static OrderedDictionary<string, string> Parameters(this Experiment experiment)
    {
        OrderedDictionary<string, string> parameters = experiment.FirstParameters();
        parameters[RunRecord.FrameStream] = experiment.KeepsFirstFrameStream() ? "1" : "3";
        if (experiment.Link is not null)
        {
            parameters["decoders"] = string.Join("; ", experiment.Receivers.Select(receiver =>
                receiver.Identity ?? $"{receiver.Decoder.GetType().Name}, of undeclared identity"));
        }

        if (experiment.Clusters.Largest > 1)
        {
            parameters[RunRecord.FramesPerDither] = Invariant($"{experiment.Clusters.Largest}");
        }

        return parameters;
    }

    /// <summary>
    /// What format 1 recorded for the same call, and whatever sets apart a call that it could not hold.
    /// </summary>
    public static OrderedDictionary<string, string> FirstParameters(this Experiment experiment)
    {
        Link? link = experiment.Link;
        var parameters = new OrderedDictionary<string, string>
        {
            ["transmit antennas"] = Invariant($"{experiment.TransmitAntennas}"),
            ["receive antennas"] = Invariant($"{experiment.Channel.ReceiveAntennas}"),
            ["channel"] = experiment.Channel.Description,
            ["rate"] = link?.MultiplexingGain is double gain
                ? Invariant($"{gain} log2(rho)")
                : Invariant($"{experiment.Points[0].Rate:G10}"),
            ["snr (dB)"] = Listed(experiment.Snrs.Select(snr => snr.Decibels)),
            ["seed"] = Invariant($"{experiment.Options.Seed}"),
            ["sampling"] = experiment.Options.Sampling == Sampling.Plain ? "plain" : "importance",
            [RunRecord.FrameStream] = "1",
        };
        if (link is not null)
        {
            parameters["length"] = Invariant($"{link.Code.Length}");
            parameters["code"] = link.Code.Identity;
            parameters["decoders"] = string.Join("; ", experiment.Receivers.Select(one => one.Decoder.FirstIdentity));
        }

        if (link?.EstimateError > 0)
        {
            parameters["estimate error"] = Listed([link.EstimateError]);
        }

        if (link?.Arq is Arq arq)
        {
            (parameters[RunRecord.RoundsName], parameters["ask again"]) = (Invariant($"{arq.Rounds}"), arq.Rule);
            if (arq.RoundTimeOut is long nodes)
            {
                parameters["round time-out"] = Invariant($"{nodes}");
            }
        }

        if (experiment.OutageProfile is BiasProfile profile)
        {
            parameters["zeta"] = Listed(profile.Zeta);
            parameters["phi"] = Listed([profile.Phi]);
        }

        return parameters;
    }

    /// <summary>
    /// The streams differ in their importance samplers, and in how exact ties are broken. Ties take a constellation
    /// and a channel that is singular by design. Everywhere else they are the same.
    /// </summary>
    public static bool KeepsFirstFrameStream(this Experiment experiment) =>
        experiment.Options.Sampling == Sampling.Plain
        && (experiment.Channel is RayleighChannel
            || experiment.Link is not { Code.Constellation: not null, IsInvertible: false });

    /// <summary>The whole call as text: the parameters, the names and the stopping rules.</summary>
    public static string Description(this Experiment experiment) =>
        string.Join('\n', experiment.Parameters())
        + string.Concat(experiment.Receivers.Select(receiver => $"\n{receiver.Decoder.Name}"))
        + $"\n{experiment.Options with { Threads = 1, Progress = null, Cancellation = default }}";

    /// <summary>
    /// A hash of the code's and the channel's every bit, where the parameters keep only seven digits.
    /// </summary>
    public static string ExactNumbers(this Experiment experiment)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes((experiment.Link?.Code.Columns ?? []).AsSpan()));
        foreach (var matrix in experiment.Channel.Representatives(experiment.TransmitAntennas))
        {
            hash.AppendData(MemoryMarshal.AsBytes(matrix.ToRowMajorArray().AsSpan()));
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }

    /// <summary>Whether the description fixes the result. A user's own code can change and keep its name.</summary>
    public static bool IsRepeatable(this Experiment experiment) =>
        experiment.Options is { TimeLimit: null, Checkpoint: null }
        && !experiment.Channel.IsOwn
        && experiment.Receivers.All(receiver => receiver.Decoder.IsBuiltIn);

    private static string Listed(IEnumerable<double> values) =>
        string.Join(", ", values.Select(value => (value + 0.0).ToString(CultureInfo.InvariantCulture)));
}
