namespace LatticeNotebooks.Cli.Tests;

public class ProseTests
{
    [Theory]
    [InlineData("$a_1 * b_2 * c$", "<span class=\"math\">a_1 * b_2 * c</span>")]
    [InlineData("$$\\{x\\} \\\\ y$$", "<span class=\"math display\">\\{x\\} \\\\ y</span>")]
    [InlineData("| a |\n|---|\n| $|x|$ |", "<td><span class=\"math\">|x|</span></td>")]
    [InlineData("`$\"{a}\"` and `$b`", "<code>$&quot;{a}&quot;</code> and <code>$b</code>")]
    [InlineData("\\$5 and \\$6", "$5 and $6")]
    [InlineData("$</span><script>$", "<span class=\"math\">&lt;/span&gt;&lt;script&gt;</span>")]
    public void MarkdownLeavesFormulasAndCodeAlone(string markdown, string expected) => Assert.Contains(expected, Prose.Html(markdown, url => url));

    [Fact]
    public void ARawStringIsOneString() =>
        Assert.Contains("Say(<span class=\"string\">$&quot;&quot;&quot;\nfor 2 &lt;b&gt;\n&quot;&quot;&quot;</span>)", Prose.Code("Say($\"\"\"\nfor 2 <b>\n\"\"\")"));
}
