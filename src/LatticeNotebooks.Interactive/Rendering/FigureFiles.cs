using System.Text;

namespace LatticeNotebooks.Interactive;

/// <summary>A figure as files: three kinds of image, its data, and a LaTeX environment with its caption.</summary>
internal static class FigureFiles
{
    public static IReadOnlyList<string> Extensions { get; } = [".svg", ".pdf", ".png", ".csv", ".tex"];

    /// <summary>In the format that the path's extension names, or else in all of them.</summary>
    public static void Save(View view, string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (Extensions.Contains(extension))
        {
            Write(view, new(() => PageLayout.Compose(view)), path, extension);
        }
        else
        {
            SaveAll(view, path);
        }
    }

    public static void SaveAll(View view, string stem)
    {
        var picture = new Lazy<Picture>(() => PageLayout.Compose(view));
        foreach (string extension in Extensions)
        {
            Write(view, picture, stem + extension, extension);
        }
    }

    /// <summary>A row for each point, led by a column for each control.</summary>
    public static string Data(View view)
    {
        var sheets = view.Sheets().ToList();
        var controls = sheets.SelectMany(sheet => sheet.Settings).Select(setting => setting.Control).Distinct().ToList();
        var rows =
            from sheet in sheets
            let settings = controls.Select(control => sheet.Settings.Find(setting => setting.Control == control).Option).ToList()
            from panel in sheet.Sheet.Panels.Index()
            from series in panel.Item.Series
            from point in series.Points
            where !double.IsNaN(point.X) || !double.IsNaN(point.Y)
            select (object?[])[.. settings, sheet.Sheet.Heading(panel.Index), series.Name, point.X, point.Y, point.Low, point.High, Palette.Meaning(point.Kind), panel.Item.X.Label, panel.Item.Y.Label];
        return CsvText.Of([.. controls, "panel", "series", "x", "y", "y_low", "y_high", "note", "x_axis", "y_axis"], rows);
    }

    private static void Write(View view, Lazy<Picture> picture, string path, string extension)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        OutputFile.Write(path, extension switch
        {
            ".svg" => Encoding.UTF8.GetBytes(SvgWriter.Write(picture.Value)),
            ".pdf" => SkiaWriter.Pdf(picture.Value),
            ".png" => SkiaWriter.Png(picture.Value),
            ".tex" => Encoding.UTF8.GetBytes(TexWriter.Write(view, name)),
            _ => CsvText.Bytes(Data(view)),
        });
        if (extension == ".tex" && TexWriter.Includable(name) is var included && included != name)
        {
            Write(view, picture, Path.Combine(Path.GetDirectoryName(path) ?? "", included + ".pdf"), ".pdf");
        }
    }
}
