using System.CommandLine;
using static System.FormattableString;

namespace LatticeNotebooks.Cli;

/// <summary><c>lattice</c>: draws a Construction A generator, as for the files in <c>data/codes</c>.</summary>
internal static class LatticeCommand
{
    public static Command Create()
    {
        var command = new Command("lattice", "Print the reduced generator of the best of many draws from Loeliger's (m, p, k) ensemble, as CSV.");
        var flags = new Flags(command);
        Option<int?> dimension = flags.Integer("--dimension", "m, which is 2MT for a code.", 12);
        Option<int?> prime = flags.Integer("--prime", "p.", 257);
        Option<int?> symbols = flags.Integer("--information-symbols", "k; m/2 by default.", null, "informationSymbols");
        Option<int?> draws = flags.Integer("--draws", "How many lattices to choose from, by minimum distance.", 200);
        Option<long?> seed = flags.Count("--seed", "Chooses the draws.", 1);
        command.SetAction(parsed => flags.Explaining(() =>
        {
            (int m, int p, int count, long s) = (parsed.Value(dimension), parsed.Value(prime), parsed.Value(draws), parsed.Value(seed));
            int k = parsed.GetValue(symbols) ?? m / 2;
            string recipe = Invariant($"lattice-notebooks lattice --dimension {m} --prime {p} --information-symbols {k} --draws {count} --seed {s}");
            parsed.InvocationConfiguration.Output.Write(ShippedLattices.Format(ConstructionA.Loeliger(m, p, k, s, count), recipe));
        }));
        return command;
    }
}
