using System.Text;

namespace LatticeNotebooks.Cli;

/// <summary>The report's front page: a card for each notebook, with its opening and its first figure.</summary>
internal static class IndexPage
{
    public static string Html(IEnumerable<(string Stem, string Html)> cards)
    {
        var body = new StringBuilder("<h1>LatticeNotebooks</h1>\n<p>Lattice decoding on MIMO channels. Each page is a notebook as it last ran, with links to its figures and data.</p>\n");
        foreach (var section in cards.GroupBy(card => card.Stem.Split('/')[^2], card => card.Html))
        {
            body.Append("<h2>").Append(Page.Escape(char.ToUpperInvariant(section.Key[0]) + section.Key[1..])).Append("</h2>\n").AppendJoin('\n', section);
        }

        return Page.Html("LatticeNotebooks", "", body.ToString(), hasCharts: false);
    }

    public static string Card(Chapter chapter)
    {
        string page = Page.Url(chapter.Stem + ".html");
        string? figure = chapter.Files.Where(file => file.Key.Figure is not null).Select(file => file.Value).FirstOrDefault();
        return $"""
            <section class="card">
            <div><code>{Page.Escape(chapter.Notebook.Name)}</code><h3><a href="{page}">{Prose.Inline(chapter.Title)}</a></h3>
            {(chapter.Failed ? "<p class=\"failure\">A cell of this notebook failed.</p>" : "")}<p>{Prose.Inline(Prose.Opening(chapter.Notebook))}</p></div>
            {(figure is null ? "" : $"<a href=\"{page}\" tabindex=\"-1\"><img alt=\"{Page.Escape(figure)}\" src=\"{Page.Url($"figures/{figure}.svg")}\"></a>")}
            </section>
            """;
    }
}
