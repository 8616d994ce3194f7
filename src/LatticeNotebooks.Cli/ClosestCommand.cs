using System.CommandLine;
using static System.FormattableString;

namespace LatticeNotebooks.Cli;

/// <summary><c>closest</c>: the lattice point nearest to a target, with the files' numbers taken exactly.</summary>
internal static class ClosestCommand
{
    public static Command Create()
    {
        var basis = new Option<string>("--basis") { Description = "The lattice's basis: CSV, TSV, MATLAB, Octave or NumPy text, .npy, or fplll's brackets.", HelpName = "FILE", Required = true };
        var target = new Option<string>("--target") { Description = "The target, as one row or one column in any of those formats.", HelpName = "FILE", Required = true };
        var vectors = new Option<string>("--basis-vectors") { Description = "Where the basis vectors are. By default, in the rows for fplll's brackets and otherwise in the columns." };
        vectors.AcceptOnlyFromAmong("columns", "rows");

        var command = new Command("closest", "Print the coordinates of the lattice point closest to a target.") { basis, target, vectors };
        command.SetAction(parsed =>
        {
            var layout = parsed.GetValue(vectors) switch { "columns" => BasisVectors.Columns, "rows" => BasisVectors.Rows, _ => BasisVectors.ByFormat };
            Run(parsed.GetRequiredValue(basis), parsed.GetRequiredValue(target), layout, parsed.InvocationConfiguration);
        });
        return command;
    }

    private static void Run(string basisPath, string targetPath, BasisVectors layout, InvocationConfiguration console)
    {
        var basis = MatrixFile.ReadExactBasis(basisPath, layout);
        var target = MatrixFile.ReadExactTarget(targetPath);
        string shape = Invariant($"{basis.Length} basis vectors of {basis[0].Length} coordinates");
        if (target.Length != basis[0].Length)
        {
            string hint = target.Length == basis.Length ? " If its rows and columns are the other way round, say so with --basis-vectors." : "";
            throw new InvalidDataException(Invariant($"{targetPath} has {target.Length} coordinates, but {basisPath} has {shape}.{hint}"));
        }

        var point = ExactLattice.Closest(basis, basisPath, target);
        console.Output.WriteLine(string.Join(' ', point));
        console.Error.WriteLine(Invariant($"{shape}; distance {point.Zip(target, Difference).Aggregate(0.0, double.Hypot):G10}"));
    }

    private static double Difference(Fraction a, Fraction b) =>
        Fraction.Quotient(a.Numerator * b.Denominator - b.Numerator * a.Denominator, a.Denominator * b.Denominator);
}
