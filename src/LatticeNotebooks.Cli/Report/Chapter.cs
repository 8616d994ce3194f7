namespace LatticeNotebooks.Cli;

/// <summary>An executed notebook in the report. <paramref name="Stem"/> is its path there, with forward slashes and no extension.</summary>
internal sealed record Chapter(NotebookFile Notebook, string Stem)
{
    public string Title => Prose.Title(Notebook) ?? Notebook.Name;

    public bool Failed => Notebook.Cells.Any(cell => cell.Outputs is [.., Failure]);

    /// <summary>The name of the files written for each figure and table.</summary>
    public Dictionary<Exhibit, string> Files { get; } = new(ReferenceEqualityComparer.Instance);
}
