using System.Diagnostics;
using LatticeNotebooks.Interactive;
using static System.FormattableString;

namespace LatticeNotebooks.Cli;

/// <summary>Runs notebooks one after another, each on a fresh kernel, and reports on the way.</summary>
internal sealed class NotebookRunner(Report report, StatusLine status, bool update)
{
    /// <summary>A notebook stops at its first failing cell; the others still run. Returns a message for each failure.</summary>
    public async Task<IReadOnlyList<string>> RunAsync(IReadOnlyList<NotebookFile> notebooks, CancellationToken cancellation)
    {
        foreach (string folder in notebooks.Select(notebook => Workspace.SetupFolderOf(notebook.Location)).OfType<string>().Distinct())
        {
            NotebookLibrary.Install(folder);
        }

        List<string> failures = [];
        foreach (var (index, notebook) in notebooks.Index())
        {
            string name = Path.GetRelativePath(Environment.CurrentDirectory, notebook.Location), heading = Invariant($"[{index + 1}/{notebooks.Count}] {name}");
            var clock = Stopwatch.StartNew();
            var failed = await RunCellsAsync(notebook, heading, cancellation);
            report.Add(notebook);
            if (failed is { Outputs: [.., Failure failure] })
            {
                failures.Add(Invariant($"{name}, cell {failed.Number} ({failed.Source.Trim().Split('\n')[0].Trim()}):\n{failure.Message}"));
            }
            else if (update)
            {
                Update(notebook);
            }

            status.Keep($"{heading}  {(failed is null ? "done in" : "FAILED after")} {DisplayText.Duration(clock.Elapsed)}");
        }

        return failures;
    }

    /// <summary>A run is long enough for the user to have edited the notebook meanwhile.</summary>
    private void Update(NotebookFile notebook)
    {
        if (!notebook.HasChangedOnDisk())
        {
            notebook.Write(notebook.Location);
        }
        else
        {
            status.Keep($"{notebook.Location} was edited during the run, and is left as it is.");
        }
    }

    private async Task<Cell?> RunCellsAsync(NotebookFile notebook, string heading, CancellationToken cancellation)
    {
        using var kernel = new NotebookKernel(Path.GetDirectoryName(notebook.Location)!);
        foreach (var cell in notebook.Cells.Where(cell => cell.IsCode))
        {
            string place = Invariant($"{heading}  cell {cell.Number} of {notebook.Cells.Count}");
            status.Show(place);
            cell.Outputs = await kernel.RunAsync(cell.Source, progress => status.Show($"{place}  {progress}"), cancellation);
            if (cell.Outputs is [.., Failure])
            {
                return cell;
            }
        }

        return null;
    }
}
