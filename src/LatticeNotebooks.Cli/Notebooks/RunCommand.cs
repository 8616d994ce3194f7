using System.CommandLine;
using LatticeNotebooks.Interactive;

namespace LatticeNotebooks.Cli;

/// <summary><c>run</c>: executes notebooks and writes the report.</summary>
internal static class RunCommand
{
    private const int CellFailed = 1;

    public static Command Create()
    {
        var names = new Argument<string[]>("NOTEBOOK") { Description = "Files, folders, or the start of a notebook's name, such as 03. Without any: notebooks/ and notebooks/lessons/." };
        var folder = new Option<string>("--out") { Description = "Where the report goes. Without it: out/, beside notebooks/.", HelpName = "DIR" };
        var quality = new Option<string>("--quality") { Description = "draft simulates 1/20 of the standard frames, and publication 20 times as many." };
        quality.AcceptOnlyFromAmong("draft", "standard", "publication");
        var update = new Option<bool>("--update") { Description = "Also store the outputs in the notebooks themselves." };

        var command = new Command("run", "Execute notebooks, and write their pages, figures and data.") { names, folder, quality, update };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
            string here = Environment.CurrentDirectory;
            var paths = parsed.GetValue(names) is [_, ..] given ? given.SelectMany(name => Find(name, here)) : Workspace.Required(here).Notebooks();
            var notebooks = paths.Distinct().Select(NotebookFile.Read).ToList();
            Require.That(notebooks.Count > 0, "NOTEBOOK", $"must lead to at least one .ipynb file.");

            var workspace = Workspace.Around(here);
            string outFolder = Path.GetFullPath(parsed.GetValue(folder) ?? Path.Combine(workspace?.Root ?? here, "out"));
            var report = new Report(outFolder, [.. notebooks.Select(notebook => notebook.Location)], workspace?.Notebooks() ?? []);
            var status = new StatusLine(error);
            string? callersQuality = Environment.GetEnvironmentVariable(Quality.Variable);
            Environment.SetEnvironmentVariable(Quality.Variable, parsed.GetValue(quality) ?? callersQuality);
            try
            {
                var failures = await new NotebookRunner(report, status, parsed.GetValue(update)).RunAsync(notebooks, cancellation);
                foreach (string failure in failures)
                {
                    await error.WriteLineAsync($"error: {failure}");
                }

                await output.WriteLineAsync(report.IndexPath);
                return failures.Count == 0 ? 0 : CellFailed;
            }
            finally
            {
                Environment.SetEnvironmentVariable(Quality.Variable, callersQuality);
            }
        });
        return command;
    }

    private static IEnumerable<string> Find(string name, string here)
    {
        if (File.Exists(name))
        {
            return [Path.GetFullPath(name)];
        }

        if (Directory.Exists(name))
        {
            return Workspace.NotebooksIn(Path.GetFullPath(name));
        }

        var workspace = Workspace.Around(here);
        var matches = workspace?.Notebooks().Where(path => Path.GetRelativePath(workspace.NotebookFolder, path).Replace('\\', '/').StartsWith(name, StringComparison.Ordinal)).ToList();
        return matches is [_, ..] ? matches : throw new FileNotFoundException($"There is no notebook \"{name}\".");
    }
}
