using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace LatticeNotebooks.Interactive;

/// <summary>
/// Finished sweeps, each an ordinary result file named by a hash of all that decides it. A file that is damaged,
/// missing or cannot be written only costs a simulation, so any number of processes may share the folder.
/// </summary>
/// <param name="folder">Where the files are.</param>
/// <param name="mostBytes">Beyond this, the entries that were used longest ago are deleted.</param>
/// <param name="build">Tells this build of the library from every other.</param>
internal sealed class SweepCache(string folder, long mostBytes, string build)
{
    public const string Variable = "LATTICE_NOTEBOOKS_CACHE", SetupScript = "setup.csx";

    private const long MostBytes = 200 << 20;

    /// <summary>The last digits of a result can depend on the runtime and on the processor's vectors too.</summary>
    private static readonly string ThisBuild = string.Join(
        ' ',
        typeof(Simulate).Module.ModuleVersionId,
        typeof(MathNet.Numerics.Fit).Module.ModuleVersionId,
        Environment.Version,
        RuntimeInformation.RuntimeIdentifier,
        Vector<double>.Count);

    /// <summary>Ignores what is stored, and stores anew.</summary>
    public bool IsFresh { get; init; }

    /// <summary>Another project's script of the same name does not count.</summary>
    public static bool HasSetupScript(string folder) => Path.Combine(folder, SetupScript) is var script
        && File.Exists(script) && File.ReadAllText(script).Contains("LatticeNotebooks", StringComparison.Ordinal);

    /// <summary>The nearest folder that holds the notebooks' setup script, from the current one upwards.</summary>
    public static string? NotebookFolder()
    {
        for (var above = new DirectoryInfo(Environment.CurrentDirectory); above is not null; above = above.Parent)
        {
            string[] candidates = [above.FullName, Path.Combine(above.FullName, "notebooks")];
            if (Array.Find(candidates, HasSetupScript) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>Answers from the cache of the notebooks in use. Away from any, it simulates.</summary>
    /// <param name="call">The sweep.</param>
    /// <param name="options">The options to simulate under.</param>
    /// <param name="missed">Told when it is clear that the sweep has to be simulated.</param>
    public static SweepResult Answer(SweepCall call, SimulationOptions options, Action? missed = null)
    {
        SweepResult Simulated(SimulationOptions under)
        {
            missed?.Invoke();
            return call.Run(under);
        }

        bool isFresh = Environment.GetEnvironmentVariable(Variable) switch
        {
            null or "" => false,
            "fresh" => true,
            var other => throw Require.Violation(Variable, $"must be fresh or empty, but is \"{other}\"."),
        };
        if (call.Key is not { } key || NotebookFolder() is not { } notebooks)
        {
            return Simulated(options);
        }

        var cache = new SweepCache(Path.Combine(notebooks, ".cache"), MostBytes, ThisBuild) { IsFresh = isFresh };
        return call.Adopt(cache.Run(key, options, Simulated));
    }

    public SweepResult Run(string key, SimulationOptions options, Func<SimulationOptions, SweepResult> simulate)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{build}\n{key}"));
        string path = Path.Combine(folder, Convert.ToHexStringLower(hash) + ".json");
        SweepResult? stored = null;
        if (!IsFresh && File.Exists(path) && Try(() => stored = SweepResult.Load(path)))
        {
            Try(() => File.SetLastWriteTimeUtc(path, DateTime.UtcNow));
            options.Progress?.Report(new SimulationProgress(1, TimeSpan.Zero, TimeSpan.Zero, true, () => stored!));
            return stored!;
        }

        var result = simulate(options);
        if (!result.StoppedOn.Contains(StopReason.Time))
        {
            Try(() => Store(result, path));
        }

        return result;
    }

    private static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception e) when (
            e is IOException or UnauthorizedAccessException or InvalidDataException or LimitExceededException)
        {
            return false;
        }
    }

    private void Store(SweepResult result, string path)
    {
        result.Save(path);
        if (Path.Combine(folder, ".gitignore") is var ignore && !File.Exists(ignore))
        {
            File.WriteAllText(ignore, "*\n");
        }

        // The pattern takes in what a killed process left half written.
        long kept = 0;
        foreach (var file in new DirectoryInfo(folder).GetFiles("*.json*").OrderByDescending(f => f.LastWriteTimeUtc))
        {
            Try(() =>
            {
                if ((kept += file.Length) > mostBytes)
                {
                    file.Delete();
                }
            });
        }
    }
}
