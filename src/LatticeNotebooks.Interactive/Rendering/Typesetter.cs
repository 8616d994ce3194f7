using System.Collections.Concurrent;
using System.Text;
using SkiaSharp;

namespace LatticeNotebooks.Interactive;

/// <summary>A character's outline and advance at a size of <see cref="Typesetter.Em"/>.</summary>
internal sealed record Glyph(Rune Character, SKTypeface Typeface, SKPath Path, double Advance);

/// <summary>Sets text in the embedded font, so that it looks the same on a machine with no fonts.</summary>
internal static class Typesetter
{
    /// <summary>Large enough that outlines can be rounded to whole units.</summary>
    public const float Em = 256;

    private const double ScriptSize = 0.72;

    private static readonly Lazy<SKTypeface> Embedded = new(() =>
    {
        using var data = SKData.CreateCopy(Resource.Bytes("DejaVuSansCondensed.ttf"));
        return SKTypeface.FromData(data);
    });

    private static readonly ConcurrentDictionary<Rune, Glyph> Glyphs = new();

    public static double Width(string text, double size) =>
        Markup.Runs(text).Sum(run => GlyphsOf(run.Text).Sum(glyph => glyph.Advance) * SizeAt(run.Level, size) / Em);

    /// <summary>The runs of a caption, each with its size and its offset from the caption's anchor.</summary>
    public static IEnumerable<(Glyph[] Glyphs, double X, double Y, double Size)> Set(Caption caption)
    {
        double x = -caption.Anchor * Width(caption.Text, caption.Size);
        foreach (var (text, level) in Markup.Runs(caption.Text).Where(run => run.Text.Length > 0))
        {
            Glyph[] glyphs = [.. GlyphsOf(text)];
            double size = SizeAt(level, caption.Size);
            yield return (glyphs, x, caption.Size * (level > 0 ? -0.4 : level < 0 ? 0.2 : 0), size);
            x += glyphs.Sum(glyph => glyph.Advance) * size / Em;
        }
    }

    /// <summary>Breaks a text at spaces into lines no wider than <paramref name="width"/>, where it can.</summary>
    public static IReadOnlyList<string> Wrap(string text, double size, double width)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            bool insideScript = lines.Count > 0 && lines[^1].LastIndexOf('{') > lines[^1].LastIndexOf('}');
            if (insideScript || (lines.Count > 0 && Width($"{lines[^1]} {word}", size) <= width))
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    public static SKFont Font(SKTypeface typeface, double size) =>
        new(typeface, (float)size) { Hinting = SKFontHinting.None, Subpixel = true, LinearMetrics = true };

    private static double SizeAt(int level, double size) => level == 0 ? size : ScriptSize * size;

    private static IEnumerable<Glyph> GlyphsOf(string text) =>
        text.EnumerateRunes().Select(character => Glyphs.GetOrAdd(Rune.IsControl(character) ? new Rune(' ') : character, Load));

    private static Glyph Load(Rune character)
    {
        var typeface = Embedded.Value.GetGlyph(character.Value) != 0 ? Embedded.Value : SKFontManager.Default.MatchCharacter(character.Value) ?? Embedded.Value;
        using var font = Font(typeface, Em);
        ushort id = font.GetGlyph(character.Value);
        return new Glyph(character, typeface, font.GetGlyphPath(id) ?? new SKPath(), font.MeasureText([id]));
    }
}
