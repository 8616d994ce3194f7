using static System.FormattableString;

namespace LatticeNotebooks;

/// <summary>Decides whether a stored run can be continued by the one that is asked for.</summary>
internal static class Checkpoint
{
    /// <summary>The states to go on from: the file's, or the empty ones of <paramref name="wanted"/> if there is no file yet.</summary>
    public static PointState[] Resume(string path, RunRecord wanted)
    {
        if (!Path.Exists(path))
        {
            return wanted.Points;
        }

        RunRecord stored = ResultFile.Read(path);
        List<string> differences = [.. stored.DifferencesFrom(wanted)];
        if (stored.Shard != wanted.Shard)
        {
            differences.Add($"shard is '{stored.Shard}', not '{wanted.Shard}'");
        }

        if (differences.Count > 0)
        {
            throw Refusal(path, $"belongs to another run: its {string.Join("; its ", differences)}");
        }

        long reached = stored.Points.Max(point => FrameAfterLast(stored, point));
        return reached <= wanted.FramesAsked
            ? stored.Points
            : throw Refusal(path, Invariant($"has already reached {reached} frames, more than the {wanted.FramesAsked} asked for"));
    }

    private static long FrameAfterLast(RunRecord record, PointState point)
    {
        long Start(long block) => (block * record.Shard.Count + record.Shard.Index) * record.BlockSize;
        return point.Remainder is not null ? Start(point.Blocks) + point.Remainder.Frames : point.Blocks > 0 ? Start(point.Blocks - 1) + record.BlockSize : 0;
    }

    private static InvalidDataException Refusal(string path, string reason) =>
        new($"The checkpoint {path} {reason}. It is left untouched: use its own parameters, or another file.");
}
