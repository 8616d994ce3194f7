using System.Text.RegularExpressions;

namespace LatticeNotebooks.Interactive;

/// <summary>The one piece of markup in a figure's text: <c>_{subscript}</c> and <c>^{superscript}</c>.</summary>
internal static partial class Markup
{
    /// <summary>The pieces of a text, each at level −1 (subscript), 0 or 1 (superscript).</summary>
    public static IEnumerable<(string Text, int Level)> Runs(string text)
    {
        int done = 0;
        foreach (Match script in Script().Matches(text))
        {
            yield return (text[done..script.Index], 0);
            yield return (script.Groups[1].Value, script.Value[0] == '^' ? 1 : -1);
            done = script.Index + script.Length;
        }

        yield return (text[done..], 0);
    }

    /// <summary>The text as HTML, using only the entities that Plotly decodes.</summary>
    public static string ToHtml(string text) => string.Concat(Runs(text).Select(run =>
    {
        // Half a surrogate pair, which JSON cannot hold, becomes U+FFFD.
        string escaped = string.Concat(run.Text.EnumerateRunes()).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
        return run.Level == 0 ? escaped : run.Level > 0 ? $"<sup>{escaped}</sup>" : $"<sub>{escaped}</sub>";
    }));

    [GeneratedRegex(@"[_^]\{([^{}]*)\}")]
    private static partial Regex Script();
}
