using System.Text.Json.Nodes;

namespace LatticeNotebooks.Cli.Tests;

/// <summary><c>setup</c> and <c>new</c>, short of restoring the kernel, which needs the network.</summary>
[Collection(nameof(RunsAlone))]
public sealed class SetupTests : IDisposable
{
    private readonly ScratchWorkspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task ANotebookOpenedBeforeSetupNamesTheCommand()
    {
        using var kernel = new NotebookKernel(Path.GetFullPath("notebooks"));
        var outputs = await kernel.RunAsync(ScratchWorkspace.Setup, _ => { }, CancellationToken.None);
        string firstLine = Assert.IsType<Failure>(outputs[^1]).Message.Split('\n')[0];
        Assert.Contains("dotnet run -c Release --project src/LatticeNotebooks.Cli -- setup", firstLine);
        Assert.Contains("lattice-notebooks setup", firstLine);
    }

    [Fact]
    public void TheKernelspecListensOnLoopbackAndCanBeRegisteredAgain()
    {
        string folder = KernelSpec.FolderIn("jupyter");
        Assert.True(KernelSpec.Register(folder));
        Assert.True(KernelSpec.Register(folder));
        Assert.Contains("--http-local-only", JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "kernel.json")))!["argv"]!.AsArray().Select(argument => (string?)argument));
    }

    [Theory]
    [InlineData(".net-csharp", true)]
    [InlineData(KernelSpec.Name, false)]
    public void AUsersOwnKernelspecIsLeftAsItIs(string name, bool registers)
    {
        string own = Directory.CreateDirectory($"jupyter/kernels/{name}").FullName;
        File.WriteAllText(Path.Combine(own, "kernel.json"), "{\"argv\": [\"mine\"]}");
        Assert.Equal(registers, KernelSpec.Register(KernelSpec.FolderIn("jupyter")));
        Assert.Equal("{\"argv\": [\"mine\"]}", File.ReadAllText(Assert.Single(Directory.GetFiles(own))));
    }

    [Fact]
    public async Task NewLaysOutAFolderThatIsReadyToRun()
    {
        Assert.Equal(0, (await Tool.RunAsync("new", "my work")).ExitCode);
        Assert.All(
            ["notebooks/setup.csx", "notebooks/bin/LatticeNotebooks.dll", ".config/dotnet-tools.json", "data/codes/loeliger-12.csv", "slurm/submit.sh"],
            file => Assert.True(File.Exists($"my work/{file}"), file));
        Assert.False(File.Exists("my work/notebooks/bin/FSharp.Core.dll"));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode("my work/slurm/submit.sh").HasFlag(UnixFileMode.UserExecute));
    }

    [Fact]
    public async Task NewLeavesAFolderThatIsNotEmpty()
    {
        var tool = await Tool.RunAsync("new", ".");
        Assert.Equal(2, tool.ExitCode);
        Assert.Contains("not empty", tool.Error);
        Assert.Single(Directory.GetFiles(".", "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task SetupOutsideAWorkspaceSaysHowToMakeOne()
    {
        File.Delete("notebooks/setup.csx");
        var tool = await Tool.RunAsync("setup");
        Assert.Equal(2, tool.ExitCode);
        Assert.Contains("lattice-notebooks new DIR", tool.Error);
    }
}
