using LatticeNotebooks.Interactive;

namespace LatticeNotebooks.Cli;

/// <summary>The Jupyter kernelspec that the notebooks name: the stock kernel, with its HTTP API on loopback only and no telemetry.</summary>
internal static class KernelSpec
{
    /// <summary>The Polyglot extension takes a notebook as its own when the name starts with ".net-". chart.js knows the name too.</summary>
    public const string Name = ".net-csharp-lattice";

    /// <summary>Jupyter quotes this when the kernel is missing, so it names the command.</summary>
    public const string DisplayName = "C# (lattice-notebooks setup)";

    private const string Json = $$"""
        {
          "argv": ["dotnet", "tool", "run", "dotnet-interactive", "--", "jupyter", "--default-kernel", "csharp", "--http-local-only", "{connection_file}"],
          "display_name": "{{DisplayName}}",
          "language": "C#",
          "env": { "DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT": "1", "DOTNET_CLI_TELEMETRY_OPTOUT": "1" }
        }

        """;

    /// <summary>Where Jupyter and VS Code look for a user's kernelspecs.</summary>
    public static string JupyterDataFolder()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return Variable("JUPYTER_DATA_DIR") ?? (
            OperatingSystem.IsWindows() ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "jupyter")
            : OperatingSystem.IsMacOS() ? Path.Combine(home, "Library", "Jupyter")
            : Path.Combine(Variable("XDG_DATA_HOME") ?? Path.Combine(home, ".local", "share"), "jupyter"));

        static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;
    }

    public static string FolderIn(string jupyterDataFolder) => Path.Combine(jupyterDataFolder, "kernels", Name);

    /// <summary>False, with nothing written, if the folder holds a different kernelspec.</summary>
    public static bool Register(string folder)
    {
        string file = Path.Combine(folder, "kernel.json");
        if (File.Exists(file) && File.ReadAllText(file) != Json)
        {
            return false;
        }

        OutputFile.Write(file, Json);

        // Jupyter serves a kernelspec's files, so charts draw with no network wherever the server was started.
        OutputFile.Write(Path.Combine(folder, NotebookLibrary.PlotlyFile), NotebookLibrary.PlotlyScript());
        return true;
    }
}
