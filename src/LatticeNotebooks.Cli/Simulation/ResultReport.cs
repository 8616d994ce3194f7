using System.CommandLine;
using LatticeNotebooks.Interactive;
using static System.FormattableString;

namespace LatticeNotebooks.Cli;

/// <summary>What <c>simulate</c> and <c>merge</c> put out: the CSV, warnings on standard error, and the saved result.</summary>
internal static class ResultReport
{
    public static void Write(SweepResult result, InvocationConfiguration console, string? path)
    {
        List<(string Name, object? Value)>[] rows = [.. result.Curves.DefaultIfEmpty().SelectMany(curve => result.Snrs.Select((_, point) => Row(result, curve, point)))];
        try
        {
            console.Output.Write(CsvText.Of(rows[0].Select(cell => cell.Name), rows.Select(row => row.Select(cell => cell.Value))));
            foreach (string warning in result.Curves.SelectMany(curve => curve.Points).SelectMany(Warnings))
            {
                console.Error.WriteLine($"warning: {warning}");
            }
        }
        finally
        {
            // Each of the two outputs is written even if the other fails.
            if (path is not null)
            {
                result.Save(path);
            }
        }
    }

    private static List<(string, object?)> Row(SweepResult result, Curve? curve, int index)
    {
        List<(string, object?)> row = [("snr_db", result.Snrs[index].Decibels), ("frames", result.Frames[index])];

        // Ten digits hide the rounding by which merged shards differ from one run.
        void Add(string name, double value) => row.Add((name, result.Frames[index] == 0 ? null : Invariant($"{value:G10}")));
        void AddWithError(string name, Estimate? estimate)
        {
            if (estimate is not null)
            {
                Add(name, estimate.Value);
                Add(name + "_se", estimate.StandardError);
            }
        }

        if (curve?.Points[index] is CurvePoint point)
        {
            row.Add(("errors", point.Errors));
            AddWithError("fer", point.ErrorRate);
            AddWithError("mean_nodes", point.MeanNodes);
            Add("fer_low", point.ErrorRate.Lower);
            Add("fer_high", point.ErrorRate.Upper);
            row.Add(("timeouts", point.TimeOuts));
            AddWithError("tail_rho", point.TailAtRho);
            AddWithError("ber", point.BitErrorRate);
            AddWithError("ser", point.SymbolErrorRate);
        }

        AddWithError("outage", result.Outage[index].Estimate);
        row.Add(("rate", Math.Round(result.Rates[index], 10)));
        row.Add(("stopped_on", result.StoppedOn[index].ToString().ToLowerInvariant()));
        if (result.Curves.Count > 1)
        {
            row.Add(("decoder", curve?.Name));
        }

        return row;
    }

    private static IEnumerable<string> Warnings(CurvePoint point)
    {
        if (point.Frames == 0)
        {
            yield break;
        }

        if (point.ErrorRate.IsUpperBound)
        {
            yield return Invariant($"no errors at {point.Snr}: fer is only known to be below fer_high = {point.ErrorRate.Upper:0.0e0}.");
        }

        if (point.TimeOuts > 0)
        {
            yield return Invariant($"{point.TimeOuts} time-outs at {point.Snr}: they count as errors, and mean_nodes is a lower bound.");
        }

        foreach ((string column, Estimate estimate) in new[] { ("fer", point.ErrorRate), ("mean_nodes", point.MeanNodes), ("tail_rho", point.TailAtRho) })
        {
            if (estimate.Warning is string warning)
            {
                yield return $"{column} at {point.Snr}: {warning}";
            }
        }
    }
}
