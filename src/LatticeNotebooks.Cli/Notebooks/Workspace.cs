using LatticeNotebooks.Interactive;

namespace LatticeNotebooks.Cli;

/// <summary>A folder with <c>notebooks/setup.csx</c> in it: a clone, or what <c>new</c> laid out.</summary>
internal sealed record Workspace(string Root)
{
    public string NotebookFolder => Path.Combine(Root, "notebooks");

    /// <summary>The nearest workspace at or above a folder.</summary>
    public static Workspace? Around(string folder) => Ancestors(folder).Select(root => new Workspace(root))
        .FirstOrDefault(workspace => SweepCache.HasSetupScript(workspace.NotebookFolder));

    public static Workspace Required(string folder) => Around(folder)
        ?? throw new DirectoryNotFoundException(
            $"There is no notebooks/{SweepCache.SetupScript} in {folder} or above it. "
            + "Run this in a clone, or make a folder of notebooks with `lattice-notebooks new DIR`.");

    /// <summary>The folder of the setup script that a notebook can load: its own, or the nearest above.</summary>
    public static string? SetupFolderOf(string notebook) =>
        Ancestors(Path.GetDirectoryName(notebook)!).FirstOrDefault(SweepCache.HasSetupScript);

    /// <summary>The notebooks of one folder, in reading order.</summary>
    public static IEnumerable<string> NotebooksIn(string folder) =>
        Directory.Exists(folder) ? Directory.GetFiles(folder, "*.ipynb").Order(StringComparer.Ordinal) : [];

    public IEnumerable<string> Notebooks() => NotebooksIn(NotebookFolder).Concat(NotebooksIn(Path.Combine(NotebookFolder, "lessons")));

    private static IEnumerable<string> Ancestors(string folder)
    {
        for (var directory = new DirectoryInfo(folder); directory is not null; directory = directory.Parent)
        {
            yield return directory.FullName;
        }
    }
}
