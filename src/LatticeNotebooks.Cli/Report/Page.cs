using System.Net;

namespace LatticeNotebooks.Cli;

/// <summary>What the report's pages share. Every script, style and font comes from the report's own folder.</summary>
internal static class Page
{
    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public static string Url(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    public static string Link(string path, string text) => $"<a href=\"{Url(path)}\">{Escape(text)}</a>";

    /// <param name="title">Plain text.</param>
    /// <param name="root">The way from the page up to the report's folder.</param>
    /// <param name="body">HTML.</param>
    /// <param name="hasCharts">Whether to load plotly.js.</param>
    public static string Html(string title, string root, string body, bool hasCharts) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Escape(title)}</title>
        <link rel="icon" href="data:,">
        <link rel="stylesheet" href="{root}assets/katex/katex.min.css">
        <link rel="stylesheet" href="{root}assets/report.css">
        <script defer src="{root}assets/katex/katex.min.js"></script>
        <script defer src="{root}assets/report.js"></script>
        {(hasCharts ? $"<script src=\"{root}assets/{NotebookLibrary.PlotlyFile}\"></script>" : "")}
        </head>
        <body>
        <main>
        {body}
        </main>
        </body>
        </html>

        """;
}
