using System.Buffers.Binary;
using System.IO.Compression;
using SkiaSharp;

namespace LatticeNotebooks.Interactive;

/// <summary>
/// A picture as a PNG for a notebook to store: the one form that git hosts, LaTeX and untrusted workspaces all show.
/// It has a palette, which Skia cannot write and which makes it a third of the size.
/// </summary>
internal static class SmallPng
{
    private const float PixelsPerPoint = 1.8f;
    private const int MostColours = 128;

    public static byte[] Of(Picture picture)
    {
        int width = (int)(picture.Width * PixelsPerPoint), height = (int)(picture.Height * PixelsPerPoint);
        using var bitmap = new SKBitmap(width, height);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColor.Parse(Palette.Paper));
            canvas.Scale(PixelsPerPoint);
            SkiaWriter.Draw(canvas, picture.Elements);
        }

        var (palette, rows) = Index(bitmap.Pixels, width);
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            stream.Write(rows);
        }

        const byte BitsPerPixel = 8, Indexed = 3;
        return
        [
            0x89, .. "PNG\r\n\x1a\n"u8,
            .. Chunk("IHDR"u8, [.. Number((uint)width), .. Number((uint)height), BitsPerPixel, Indexed, 0, 0, 0]),
            .. Chunk("PLTE"u8, [.. palette.SelectMany(colour => new[] { colour.Red, colour.Green, colour.Blue })]),
            .. Chunk("IDAT"u8, packed.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    /// <summary>The commonest colours that differ visibly, and each row as a filter byte and their indices.</summary>
    private static (List<SKColor> Palette, byte[] Rows) Index(SKColor[] pixels, int width)
    {
        const int Visible = 20 * 20;
        static int Distance(SKColor a, SKColor b) => (a.Red - b.Red) * (a.Red - b.Red)
            + (a.Green - b.Green) * (a.Green - b.Green) + (a.Blue - b.Blue) * (a.Blue - b.Blue);

        var paper = SKColor.Parse(Palette.Paper);
        List<SKColor> palette = [paper];
        Dictionary<SKColor, byte> nearest = [];
        var counted = pixels.Where(pixel => pixel != paper).CountBy(pixel => pixel);
        foreach (var (colour, _) in counted.OrderByDescending(pair => pair.Value))
        {
            if (palette.Count < MostColours && palette.TrueForAll(other => Distance(colour, other) > Visible))
            {
                palette.Add(colour);
            }

            nearest[colour] = (byte)palette.IndexOf(palette.MinBy(other => Distance(colour, other)));
        }

        byte[] rows = new byte[pixels.Length + pixels.Length / width];
        for (int i = 0; i < pixels.Length; i++)
        {
            rows[i + i / width + 1] = pixels[i] == paper ? default : nearest[pixels[i]];
        }

        return (palette, rows);
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        return [.. Number((uint)data.Length), .. body, .. Number(Compression.Crc(body))];
    }

    private static byte[] Number(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
