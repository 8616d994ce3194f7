using System.Globalization;
using System.Text;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace LatticeNotebooks;

/// <summary>
/// The generator files of <c>data/codes</c>, which are built into the library. They are plain CSV under comment lines,
/// one of which holds the second moment, so that no user waits for it to be sampled again.
/// </summary>
internal static class ShippedLattices
{
    private const string MomentLabel = "# second moment per dimension: ";

    public static (Matrix<double> Generator, double SecondMoment)? Find(int dimension)
    {
        using Stream? stream = typeof(ShippedLattices).Assembly.GetManifestResourceStream(Invariant($"codes/loeliger-{dimension}.csv"));
        if (stream is null)
        {
            return null;
        }

        using var reader = new StreamReader(stream);
        string[] lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string moment = lines.Single(line => line.StartsWith(MomentLabel, StringComparison.Ordinal))[MomentLabel.Length..].Split(' ')[0];
        IEnumerable<IEnumerable<double>> rows = lines.Where(line => line[0] != '#').Select(line => line.Split(',').Select(Parse));
        return (Matrix<double>.Build.DenseOfRows(rows), Parse(moment));
    }

    /// <summary>The file for a lattice with an integer generator, headed by the command that makes it.</summary>
    public static string Format(Lattice lattice, string command)
    {
        Estimate moment = lattice.SecondMoment(precision: 2e-4);
        var text = new StringBuilder()
            .Append("# LatticeNotebooks generator, format 1; the columns are the basis vectors\n")
            .Append(Invariant($"# {command}\n"))
            .Append(Invariant($"# squared minimum distance: {Math.Pow(2 * lattice.PackingRadius, 2):0}\n"))
            .Append(Invariant($"{MomentLabel}{moment.Value:G7} (standard error {moment.StandardError:G2})\n"));
        foreach (Vector<double> row in lattice.Generator.EnumerateRows())
        {
            text.AppendJoin(',', row.Select(entry => ((long)entry).ToString(CultureInfo.InvariantCulture))).Append('\n');
        }

        return text.ToString();
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);
}
