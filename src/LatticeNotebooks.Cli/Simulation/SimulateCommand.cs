using System.CommandLine;

namespace LatticeNotebooks.Cli;

/// <summary><c>simulate</c>: one receiver on one link, as CSV.</summary>
internal static class SimulateCommand
{
    public static Command Create()
    {
        var command = new Command("simulate", "Simulate one receiver on one link, and print a CSV row for each SNR.");
        var flags = new Flags(command);
        (var linkFlags, var decoderFlags, var runFlags, var outputFlag) = (new LinkFlags(flags), new DecoderFlags(flags), new RunFlags(flags), new OutputFlag(flags));
        command.SetAction((parsed, cancellation) => Task.Run(() => flags.Explaining(() =>
        {
            TextWriter error = parsed.InvocationConfiguration.Error;
            SimulationOptions options = runFlags.Read(parsed) with { Progress = new SimulationStatus(error), Cancellation = cancellation };
            IReadOnlyList<Snr> snrs = runFlags.ReadSnrs(parsed);
            LatticeDecoder decoder = decoderFlags.Read(parsed);
            Link link = linkFlags.Read(parsed);
            string? output = outputFlag.Read(parsed, linkFlags.InputFiles(parsed));
            if (options is { Shard: not null, Checkpoint: null } && output is null)
            {
                error.WriteLine("warning: this shard is printed but not saved. merge needs the file that --output writes.");
            }

            ResultReport.Write(Simulate.Sweep(link, snrs, options, decoder), parsed.InvocationConfiguration, output);
        }), CancellationToken.None));
        return command;
    }
}
