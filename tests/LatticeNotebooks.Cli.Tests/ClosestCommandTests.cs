namespace LatticeNotebooks.Cli.Tests;

public class ClosestCommandTests
{
    [Theory]
    [InlineData("1,1000003\n0,1", "0.4,7.3", "0 7")]
    [InlineData("[[1 0][1000003 1]]", "[0.4 7.3]", "0 7")]
    [InlineData("1073741824 0\n0 1", "4e8\n2.2", "0 2")]
    [InlineData("[[1 -1 0][0 1 -1]]", "[2.1 -0.8 -1.2]", "2 -1 -1")]
    [InlineData("0,1;0\n0;0,25", "0,31;-1,2", "0.3 -1.25")]
    [InlineData("[[3 0][1 2]]", "[7 2]", "7 2")]
    [InlineData("[[100000000000000000000000000001 0][0 3]]", "[290000000000000000000000000000 100000000000000000000]", "300000000000000000000000000003 99999999999999999999")]
    [InlineData("1", "0.50000000000000000000000000001", "1")]
    [InlineData("1e400", "1.6e400", null)]
    public async Task TheFirstLineIsTheExactPoint(string basis, string target, string? expected)
    {
        var tool = await RunAsync(basis, target);
        Assert.Equal(0, tool.ExitCode);
        Assert.Equal((expected ?? "2" + new string('0', 400)) + Environment.NewLine, tool.Output);
    }

    [Fact]
    public async Task AnOptionSaysWhereTheVectorsAre()
    {
        Assert.Equal("2 1", (await RunAsync("2,1\n0,5", "2,1", "--basis-vectors", "rows")).Output.Trim());
        Assert.Equal("2 0", (await RunAsync("2,1\n0,5", "2,1")).Output.Trim());
    }

    [Theory]
    [InlineData("[[1 2][2 4]]", "[1 1]", "vector 2 is a combination")]
    [InlineData("0.1,0.3\n0.2,0.6", "1,1", "vector 2 is a combination")]
    [InlineData("1,0,0\n0,1,0", "1,1,1", "--basis-vectors")]
    [InlineData("1,0\n0,1", "1,1,1", "has 3 coordinates")]
    [InlineData("1,0\n0,x", "1,1", "line 2")]
    public async Task ARefusalNamesTheCauseAndPrintsNoPoint(string basis, string target, string message)
    {
        var tool = await RunAsync(basis, target);
        Assert.Equal((2, ""), (tool.ExitCode, tool.Output));
        Assert.Contains(message, tool.Error);
    }

    private static async Task<Tool> RunAsync(string basis, string target, params string[] options)
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllTextAsync(folder["basis"], basis);
        await File.WriteAllTextAsync(folder["target"], target);
        return await Tool.RunAsync(["closest", "--basis", folder["basis"], "--target", folder["target"], .. options]);
    }
}
