using LatticeNotebooks.Interactive;
using static System.FormattableString;

namespace LatticeNotebooks.Cli;

/// <summary>The output folder: an index, a page and an executed copy of each notebook, and its figures and data.</summary>
internal sealed class Report
{
    private const string Explorer = "notebooks/explorer";

    private readonly string _folder;

    /// <summary>The index's entry for each stem that has a page, from this run or an earlier one.</summary>
    private readonly Dictionary<string, string> _cards = [];

    /// <summary>Each notebook's file and its <see cref="Chapter.Stem"/>, in reading order.</summary>
    private readonly OrderedDictionary<string, string> _stems = [];

    // Names that differ only in case are one file on Windows and macOS.
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="folder">Where the report goes.</param>
    /// <param name="running">The notebooks that will be added.</param>
    /// <param name="workspace">Notebooks that stay in the report if an earlier run put them there.</param>
    public Report(string folder, IReadOnlyList<string> running, IEnumerable<string> workspace)
    {
        _folder = folder;
        Require.That(!File.Exists(PathOf("notebooks/" + SweepCache.SetupScript)), "--out",
            $"must not be the folder that holds notebooks/, since the report would overwrite them.");
        var kept = workspace.Where(notebook => running.Contains(notebook) || EarlierCard(StemOf(notebook)) is not null);
        foreach (string notebook in kept.Union(running).OrderBy(notebook => StemOf(notebook) != Explorer))
        {
            string stem = _stems[notebook] = Claim("", StemOf(notebook));
            Require.That(
                !string.Equals(PathOf(stem + ".ipynb"), notebook, StringComparison.OrdinalIgnoreCase),
                "--out",
                $"must not be the folder that holds notebooks/, since the report would overwrite {notebook}.");
            if (EarlierCard(stem) is { } card)
            {
                _cards[stem] = card;
            }
        }

        // A folder that takes no file at all is refused before the run, not warned about all through it.
        AtomicFile.RequireWritable(IndexPath);
    }

    public string Folder => _folder;

    public string IndexPath => PathOf("index.html");

    public void Add(NotebookFile notebook)
    {
        var chapter = new Chapter(notebook, _stems[notebook.Location]);
        WriteExhibits(chapter);
        notebook.Write(PathOf(chapter.Stem + ".ipynb"));
        int index = _stems.IndexOf(notebook.Location);
        string page = PathOf(chapter.Stem + ".html");
        OutputFile.Write(page, NotebookPage.Html(chapter, _stems.Values.ElementAtOrDefault(index - 1), _stems.Values.ElementAtOrDefault(index + 1), url => Relink(url, notebook, page)));

        // The index is written as the run goes, so an interrupted run still has one.
        OutputFile.Write(CardPath(chapter.Stem), _cards[chapter.Stem] = IndexPage.Card(chapter));
        var cards = _stems.Values.Where(_cards.ContainsKey).Select(stem => (stem, _cards[stem]));
        OutputFile.Write(IndexPath, IndexPage.Html(cards));
    }

    /// <summary>The scripts, styles and fonts that the pages load.</summary>
    public void WriteAssets()
    {
        var assembly = typeof(Report).Assembly;
        string[] resources = assembly.GetManifestResourceNames();
        foreach (string name in resources.Where(name => name.StartsWith("assets/", StringComparison.Ordinal)))
        {
            OutputFile.Write(PathOf(name.Replace('\\', '/')), Resource.Bytes(name, assembly));
        }

        OutputFile.Write(PathOf("assets/" + NotebookLibrary.PlotlyFile), NotebookLibrary.PlotlyScript());
    }

    private static string StemOf(string notebook)
    {
        string within = Workspace.SetupFolderOf(notebook) is { } top ? Path.GetRelativePath(top, notebook) : Path.GetFileName(notebook);
        return "notebooks/" + Path.ChangeExtension(within, null).Replace('\\', '/');
    }

    private string CardPath(string stem) => PathOf($"assets/cards/{stem}.txt");

    private string PathOf(string relative) => Path.GetFullPath(Path.Combine(_folder, relative));

    /// <summary>The name, numbered if another file in that folder has it already.</summary>
    private string Claim(string subfolder, string name) =>
        Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : Invariant($"{name}-{n}")).First(candidate => _taken.Add($"{subfolder}/{candidate}"));

    private string? EarlierCard(string stem)
    {
        try
        {
            return File.Exists(CardPath(stem)) ? File.ReadAllText(CardPath(stem)) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The page is still there, so a bare link serves.
            return $"<section class=\"card\"><h3>{Page.Link(stem + ".html", Path.GetFileName(stem))}</h3></section>";
        }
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
        string target = _stems.TryGetValue(source, out string? stem) ? PathOf(stem + ".html") : source;
        parts[0] = Page.Url(Path.GetRelativePath(Path.GetDirectoryName(page)!, target).Replace('\\', '/'));
        return string.Join('#', parts);
    }
}
