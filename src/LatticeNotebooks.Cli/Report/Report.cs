using LatticeNotebooks.Interactive;
using static System.FormattableString;

namespace LatticeNotebooks.Cli;

/// <summary>A notebook's place in the report. <paramref name="Stem"/> is its path there, with forward slashes and no extension.</summary>
internal sealed record Chapter(NotebookFile Notebook, string Stem)
{
    public string Title => Prose.Title(Notebook) ?? Notebook.Name;

    public bool Failed => Notebook.Cells.Any(cell => cell.Outputs is [.., Failure]);

    /// <summary>The name of the files written for each figure and table.</summary>
    public Dictionary<Exhibit, string> Files { get; } = new(ReferenceEqualityComparer.Instance);
}

/// <summary>The output folder: an index, a page and an executed copy of each notebook, and its figures and data.</summary>
internal sealed class Report
{
    private readonly string _folder;
    private readonly List<Chapter> _chapters = [];

    // Names that differ only in case are one file on Windows and macOS.
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    public Report(string folder, IEnumerable<NotebookFile> notebooks)
    {
        _folder = folder;
        foreach (var notebook in notebooks)
        {
            string within = Workspace.SetupFolderOf(notebook.Location) is { } top ? Path.GetRelativePath(top, notebook.Location) : Path.GetFileName(notebook.Location);
            var chapter = new Chapter(notebook, "notebooks/" + Claim("notebooks", Path.ChangeExtension(within, null).Replace('\\', '/')));
            Require.That(
                !string.Equals(PathOf(chapter.Stem + ".ipynb"), notebook.Location, StringComparison.OrdinalIgnoreCase),
                "--out",
                $"must not be the folder that holds notebooks/, since the report would overwrite {notebook.Location}.");
            _chapters.Add(chapter);
        }

        WriteAssets();
    }

    public string IndexPath => PathOf("index.html");

    public void Add(NotebookFile notebook)
    {
        int index = _chapters.FindIndex(chapter => chapter.Notebook == notebook);
        var chapter = _chapters[index];
        WriteExhibits(chapter);
        notebook.Write(PathOf(chapter.Stem + ".ipynb"));
        string page = PathOf(chapter.Stem + ".html");
        OutputFile.Write(page, NotebookPage.Html(chapter, _chapters.ElementAtOrDefault(index - 1), _chapters.ElementAtOrDefault(index + 1), url => Relink(url, notebook, page)));
    }

    public void Finish() => OutputFile.Write(IndexPath, IndexPage.Html(_chapters));

    private string PathOf(string relative) => Path.GetFullPath(Path.Combine(_folder, relative));

    /// <summary>The name, numbered if another file in that folder has it already.</summary>
    private string Claim(string subfolder, string name) =>
        Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : Invariant($"{name}-{n}")).First(candidate => _taken.Add($"{subfolder}/{candidate}"));

    private void WriteAssets()
    {
        var assembly = typeof(Report).Assembly;
        foreach (string name in assembly.GetManifestResourceNames().Where(name => name.StartsWith("assets/", StringComparison.Ordinal)))
        {
            OutputFile.Write(PathOf(name.Replace('\\', '/')), Resource.Bytes(name, assembly));
        }

        OutputFile.Write(PathOf("assets/" + NotebookLibrary.PlotlyFile), NotebookLibrary.PlotlyScript());
    }

    private void WriteExhibits(Chapter chapter)
    {
        var exhibits = chapter.Notebook.Cells.SelectMany(cell => cell.Outputs ?? []).OfType<Displayed>().Select(shown => shown.Exhibit).OfType<Exhibit>().ToList();
        foreach (var kind in exhibits.GroupBy(exhibit => exhibit.Figure is null ? "table" : "figure"))
        {
            foreach (var (index, exhibit) in kind.Index())
            {
                string name = OutputFile.SafeName(exhibit.Name ?? Invariant($"{chapter.Notebook.Name}-{kind.Key}-{index + 1}"));
                chapter.Files[exhibit] = Claim(exhibit.Figure is null ? "data" : "figures", name);
            }
        }

        foreach (var exhibit in exhibits)
        {
            string name = chapter.Files[exhibit];
            if (exhibit.Figure is not null)
            {
                FigureFiles.SaveAll(exhibit.Figure, PathOf("figures/" + name));

                // data/ has every number, so a figure's go there too, after the tables have had their pick of names.
                name = Claim("data", name);
            }

            OutputFile.Write(PathOf($"data/{name}.csv"), exhibit.Csv);
        }
    }

    /// <summary>A link in a notebook leads to the page of a notebook that has one, and otherwise to the file that it named.</summary>
    private string Relink(string url, NotebookFile from, string page)
    {
        string[] parts = url.Split('#', 2);
        if (parts[0].Length == 0 || parts[0].StartsWith('/') || parts[0].Contains(':'))
        {
            return url;
        }

        string source = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(from.Location)!, Uri.UnescapeDataString(parts[0])));
        string target = _chapters.Find(chapter => chapter.Notebook.Location == source) is { } linked ? PathOf(linked.Stem + ".html") : source;
        parts[0] = Page.Url(Path.GetRelativePath(Path.GetDirectoryName(page)!, target).Replace('\\', '/'));
        return string.Join('#', parts);
    }
}
