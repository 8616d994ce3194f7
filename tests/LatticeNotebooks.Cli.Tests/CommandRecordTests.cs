using System.Text.RegularExpressions;

namespace LatticeNotebooks.Cli.Tests;

public partial class CommandRecordTests
{
    /// <summary>Users' scripts depend on every line of the record, so lines are added and never changed.</summary>
    [Fact]
    public async Task TheCommandsAndFlagsAreTheRecordedOnes()
    {
        List<string> offered = [];
        string commands = (await Tool.RunAsync("--help")).Output.Split("Commands:")[1];
        foreach (string command in CommandName().Matches(commands).Select(match => match.Groups[1].Value))
        {
            offered.AddRange(Flag().Matches((await Tool.RunAsync(command, "--help")).Output).Select(match => $"{command} {match.Groups[1].Value}").Prepend(command));
        }

        Assert.Equal(await File.ReadAllLinesAsync(Path.Combine(AppContext.BaseDirectory, "Commands.txt")), offered.Order(StringComparer.Ordinal));
    }

    [GeneratedRegex(@"^  ([a-z]+)", RegexOptions.Multiline)]
    private static partial Regex CommandName();

    /// <summary>A flag, with its choices if it has any.</summary>
    [GeneratedRegex(@"^  (--[a-z-]+( <[a-z|-]+\|[a-z-]+>)?)", RegexOptions.Multiline)]
    private static partial Regex Flag();
}
