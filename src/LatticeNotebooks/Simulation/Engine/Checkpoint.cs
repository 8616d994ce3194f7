using static System.FormattableString;

namespace LatticeNotebooks;

/// <summary>Decides how a stored run is continued by the one that is asked for.</summary>
internal static class Checkpoint
{
    /// <summary>The experiment to go on with, and its record so far, which is empty if there is no file yet.</summary>
    public static (Experiment, RunRecord) Resume(Experiment asked, Action<string> warn)
    {
        if (asked.Options.Checkpoint is not string path || !Path.Exists(path))
        {
            return (asked, asked.EmptyRecord());
        }

        RunRecord stored = ResultFile.Read(path);
        LastCode? superseded = SupersededCode.In(stored, asked.Link?.Code);
        if (superseded is not null)
        {
            stored = stored with { Parameters = new(stored.Parameters) { ["code"] = asked.Link!.Code.Identity } };
        }

        // Unless told otherwise, a run goes on sharing dithers as it began.
        int? sharing = asked.Options.FramesPerDither ?? (int.TryParse(
            stored.Parameters.GetValueOrDefault(RunRecord.FramesPerDither), out int frames) ? frames : 1);
        Experiment experiment = asked with { Options = asked.Options with { FramesPerDither = sharing } };
        RunRecord wanted = experiment.EmptyRecord();
        bool isSecondStream = stored.Parameters.GetValueOrDefault(RunRecord.FrameStream) == "2";
        if (isSecondStream)
        {
            stored.Parameters[RunRecord.FrameStream] = wanted.Parameters[RunRecord.FrameStream];
        }

        List<string> differences = [.. stored.DifferencesFrom(wanted.Parameters)];
        bool isFirstFormat = differences.Count > 0 && stored.FormatVersion == 1 && experiment.Clusters.Largest == 1;
        if (isFirstFormat)
        {
            differences = [.. stored.DifferencesFrom(asked.FirstParameters())];
        }

        if (stored.Shard != wanted.Shard)
        {
            differences.Add($"shard is '{stored.Shard}', not '{wanted.Shard}'");
        }

        if (differences.Count > 0)
        {
            throw Refusal(path, $"belongs to another run: its {string.Join("; its ", differences)}");
        }

        long reached = stored.Points.Max(point => FrameAfterLast(stored, point));
        if (reached > wanted.FramesAsked)
        {
            throw Refusal(
                path, Invariant($"has already reached {reached} frames, more than the {wanted.FramesAsked} asked for"));
        }

        if (isFirstFormat && ReasonToDistrust(asked) is string reason)
        {
            string copy = path + ".format-1";
            AtomicFile.Write(copy, File.ReadAllBytes(path));
            warn(
                $"The checkpoint {path} is in format 1, {reason}. Its frames are run again, and it is kept as {copy}.");
            return (asked, asked.EmptyRecord());
        }

        if (isFirstFormat)
        {
            warn($"The checkpoint {path} is in format 1, which does not record the front end of maximum likelihood. "
                + "It is taken to be the one now asked for; only the node counts depend on that.");
        }

        if (isSecondStream)
        {
            warn($"The checkpoint {path} began with an earlier release, which drew or decided its frames otherwise. "
                + "They are as valid as the new ones and are kept, but the result differs from an unbroken run's.");
        }

        if (superseded is not null)
        {
            warn(
                $"The checkpoint {path} began with an earlier release, which built this code with another basis, scale "
                + $"or shaping. The run goes on with the code in the file ({superseded}, exact shaping).");
            var link = new Link(superseded, asked.Channel);
            link = asked.Link!.MultiplexingGain is double gain ? link.WithMultiplexingGain(gain) : link;
            experiment = Experiment.OfLink(link, asked.Snrs, asked.Decoders, experiment.Options);
        }

        return (experiment, experiment.EmptyRecord() with { Points = stored.Points });
    }

    /// <summary>
    /// Why frames that format 1 recorded under these parameters may not be what would be counted now.
    /// </summary>
    private static string? ReasonToDistrust(Experiment experiment) =>
        experiment.Options.Sampling == Sampling.Importance ? "whose importance sampler could read low"
        : !experiment.KeepsFirstFrameStream() ? "whose ties on singular channels depended on what was sent"
        : experiment.Receivers.FirstOrDefault(receiver =>
            !receiver.Decoder.KeepsToConstellation
                && receiver.Identity != receiver.Decoder.FirstIdentity) is { } changed
            ? $"and may hold the frames of another receiver than '{changed.Identity}'"
            : null;

    private static long FrameAfterLast(RunRecord record, PointState point)
    {
        long Start(long block) => (block * record.Shard.Count + record.Shard.Index) * record.BlockSize;
        return point.Remainder is not null ? Start(point.Blocks) + point.Remainder.Frames
            : point.Blocks > 0 ? Start(point.Blocks - 1) + record.BlockSize
            : 0;
    }

    private static InvalidDataException Refusal(string path, string reason) =>
        new($"The checkpoint {path} {reason}. It is left untouched: use its own parameters, or another file.");
}
