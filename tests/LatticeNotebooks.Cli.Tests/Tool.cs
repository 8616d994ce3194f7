namespace LatticeNotebooks.Cli.Tests;

/// <summary>What one command line did.</summary>
internal sealed record Tool(int ExitCode, string Output, string Error)
{
    public static async Task<Tool> RunAsync(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = await Program.RunAsync(args, output, error);
        return new Tool(exitCode, output.ToString(), error.ToString());
    }
}
