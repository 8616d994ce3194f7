using System.Text.Json.Nodes;
using Microsoft.VisualBasic.FileIO;

namespace LatticeNotebooks.Interactive.Tests;

/// <summary>What the tests draw, and how they read it back.</summary>
internal static class Samples
{
    public const string Hostile = "=<script>alert(\"x\")</script>, <b>&amp;'\n";

    /// <summary>At 60 dB there are no errors, and at 5 dB the second decoder runs into its time-out.</summary>
    public static SweepResult Sweep { get; } = Simulate.Sweep(
        new Link(QamCode.Uncoded(2, 4), new RayleighChannel(4)),
        Snr.List(5, 0, 60),
        new SimulationOptions { Frames = 2000, Threads = 1 },
        new StackDecoder(0.6) { Name = "Stack" },
        new SphereDecoder { Name = "Hurried", TimeOut = 5 });

    public static Figure Empty() => new(Axis.Linear("x"), Axis.Linear("y"));

    public static Figure Ray(double slope) => Empty().Line("ray", [0, 1], x => slope * x);

    public static Panel Panel(this Figure figure) => Assert.Single(figure.View.Default.Panels);

    public static Picture Picture(this Figure figure) => PageLayout.Compose(figure.View);

    public static JsonObject Chart(this Figure figure) => FigureHtml.Json(figure.View);

    /// <summary>Each row by column name, as a parser other than ours reads it.</summary>
    public static List<Dictionary<string, string>> ReadCsv(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        string[] header = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(header.Length, fields.Length);
            rows.Add(header.Zip(fields).ToDictionary());
        }

        return rows;
    }
}
