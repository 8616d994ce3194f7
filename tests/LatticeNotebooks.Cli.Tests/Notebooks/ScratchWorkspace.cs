using System.Text.Json;
using System.Text.Json.Nodes;

namespace LatticeNotebooks.Cli.Tests;

/// <summary>A kernel takes over the process's folder and console, so these tests run alone.</summary>
[CollectionDefinition(nameof(RunsAlone), DisableParallelization = true)]
public sealed class RunsAlone;

/// <summary>A folder with the real setup script and no notebooks, which is the current folder while it lasts.</summary>
internal sealed class ScratchWorkspace : IDisposable
{
    public const string Setup = "#load \"setup.csx\"\nusing LatticeNotebooks;\nusing LatticeNotebooks.Interactive;";

    private readonly string _callersFolder = Environment.CurrentDirectory;
    private readonly TemporaryFolder _folder = new();

    public ScratchWorkspace()
    {
        Environment.CurrentDirectory = _folder.Path;
        Directory.CreateDirectory("notebooks/lessons");
        File.Copy(Path.Combine(AppContext.BaseDirectory, "template/notebooks/setup.csx"), "notebooks/setup.csx");
    }

    /// <summary>Writes notebooks/NAME.ipynb. A cell that starts with "# " is Markdown.</summary>
    public static string Add(string name, params string[] cells)
    {
        string path = $"notebooks/{name}.ipynb";
        File.WriteAllText(path, JsonSerializer.Serialize(new
        {
            cells = cells.Select(source => new { cell_type = source.StartsWith("# ", StringComparison.Ordinal) ? "markdown" : "code", metadata = new { tags = new[] { "mine" } }, source }),
            metadata = new { },
            nbformat = 4,
            nbformat_minor = 4,
        }));
        return path;
    }

    /// <summary>The outputs stored for a cell, counted from 1.</summary>
    public static JsonArray Outputs(string path, int cell) => JsonNode.Parse(File.ReadAllText(path))!["cells"]![cell - 1]!["outputs"]!.AsArray();

    public void Dispose()
    {
        Environment.CurrentDirectory = _callersFolder;
        _folder.Dispose();
    }
}
