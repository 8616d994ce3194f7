using LatticeNotebooks.Interactive;
using Microsoft.Data.Analysis;

namespace LatticeNotebooks.Cli;

/// <summary>The numbers behind a displayed value, and the figure if it is one.</summary>
internal sealed record Exhibit(string? Name, string Csv, View? Figure = null)
{
    public static Exhibit? Of(object? value) => value switch
    {
        Figure figure => new(figure.Name, FigureFiles.Data(figure.View), figure.View),
        PublishedTable table => new(table.Name, CsvText.Of(table.Frame)),
        DataFrame frame => new(null, CsvText.Of(frame)),
        SweepResult result => new(null, CsvText.Of(result.ToDataFrame())),
        SnrSeries series => new(null, CsvText.Of(series.ToDataFrame())),
        _ => null,
    };
}
