using System.Globalization;
using System.Text.RegularExpressions;
using ColorCode;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace LatticeNotebooks.Cli;

/// <summary>A notebook's Markdown, formulas and code as HTML.</summary>
internal static partial class Prose
{
    // Private-use characters, which Markdown and ColorCode pass through.
    private const char Open = '\uE000';
    private const char Close = '\uE001';

    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough).UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    public static string Html(string markdown, Func<string, string> relink) => WithFormulas(markdown, text =>
    {
        var document = Markdown.Parse(text, Pipeline);
        foreach (var link in document.Descendants<LinkInline>().Where(link => link.Url is not null))
        {
            link.Url = relink(link.Url!);
        }

        return FencedCSharp().Replace(document.ToHtml(Pipeline), fence => Code(System.Net.WebUtility.HtmlDecode(fence.Groups[1].Value)));
    });

    /// <summary>A line as plain text with its formulas, fit to go inside a link.</summary>
    public static string Inline(string markdown) => WithFormulas(markdown, text => Page.Escape(Markdown.ToPlainText("# " + text, Pipeline).Trim()));

    /// <summary>ColorCode is older than raw string literals, so they are set aside while it runs.</summary>
    public static string Code(string source) => SettingAside(
        RawString(),
        source.TrimEnd(),
        literal => $"<span class=\"string\">{Page.Escape(literal.Value)}</span>",
        text => new HtmlClassFormatter().GetHtmlString(text, Languages.CSharp));

    public static string? Title(NotebookFile notebook) => Lines(notebook).FirstOrDefault(line => line.StartsWith("# ", StringComparison.Ordinal))?[2..].Trim();

    /// <summary>The first paragraph, less a last sentence that leads into a formula or a list.</summary>
    public static string Opening(NotebookFile notebook)
    {
        string text = string.Join(' ', Lines(notebook).SkipWhile(line => line.Length == 0 || line[0] == '#').TakeWhile(line => line.Length > 0 && !line.StartsWith("$$", StringComparison.Ordinal)));
        int lastStop = text.LastIndexOf(". ", StringComparison.Ordinal);
        return text is [.., '.' or '?' or '!'] || lastStop < 0 ? text : text[..(lastStop + 1)];
    }

    private static IEnumerable<string> Lines(NotebookFile notebook) =>
        notebook.Cells.Where(cell => cell.Type == "markdown").SelectMany(cell => cell.Source.Split('\n', StringSplitOptions.TrimEntries).Append(""));

    /// <summary>As Jupyter does, sets the formulas aside while Markdown runs, which would take their underscores and bars for its own.</summary>
    private static string WithFormulas(string markdown, Func<string, string> convert) => SettingAside(
        CodeOrFormula(),
        markdown,
        match => match.Groups["tex"].Success ? $"<span class=\"math{(match.Groups["inline"].Success ? "" : " display")}\">{Page.Escape(match.Groups["tex"].Value)}</span>" : null,
        convert);

    /// <summary>Converts a text to HTML, except the matches for which <paramref name="own"/> has HTML.</summary>
    private static string SettingAside(Regex pattern, string text, Func<Match, string?> own, Func<string, string> convert)
    {
        List<string> aside = [];
        string html = convert(pattern.Replace(text.Replace(Open, ' '), match =>
        {
            if (own(match) is not { } piece)
            {
                return match.Value;
            }

            aside.Add(piece);
            return FormattableString.Invariant($"{Open}n{aside.Count - 1}{Close}");
        }));
        return Placeholder().Replace(html, match => aside[int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)]);
    }

    [GeneratedRegex("\\$*(\"{3,}).*?\\1", RegexOptions.Singleline)]
    private static partial Regex RawString();

    [GeneratedRegex("""
        (?<ticks>`+)(?s:.+?)\k<ticks>
        | \\[\\$`]
        | \$\$(?<tex>(?s:.+?))\$\$
        | (?<tex>\\begin\{(?<environment>[a-z]+\*?)\}(?s:.+?)\\end\{\k<environment>\})
        | (?<inline>\$)(?<tex>(?:\\.|[^$\\\n]|\n(?!\s*\n))+)\$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CodeOrFormula();

    [GeneratedRegex("\uE000n([0-9]+)\uE001")]
    private static partial Regex Placeholder();

    [GeneratedRegex("<pre><code class=\"language-(?:csharp|cs|c#)\">(.*?)</code></pre>", RegexOptions.Singleline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FencedCSharp();
}
