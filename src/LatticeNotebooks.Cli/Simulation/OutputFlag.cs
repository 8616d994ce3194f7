using System.CommandLine;

namespace LatticeNotebooks.Cli;

/// <summary><c>--output</c>: checked before the work begins, so that no run is lost to a mistyped path.</summary>
internal sealed class OutputFlag(Flags flags)
{
    private readonly Option<string?> _output = flags.File("--output", "Save the result, with its parameters, code and raw tallies.");

    public string? Read(ParseResult parsed, IEnumerable<string> inputs)
    {
        if (parsed.GetValue(_output) is not string path)
        {
            return null;
        }

        Require.That(path.Trim().Length > 0 && !Directory.Exists(path), _output.Name, $"must name a file, but is '{path}'.");
        Require.That(!inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(path)), _output.Name, $"must not be one of the inputs, but is {path}.");
        AtomicFile.RequireWritable(path);
        return path;
    }
}
