using System.CommandLine;
using System.Diagnostics;

namespace LatticeNotebooks.Cli;

/// <summary><c>setup</c>: prepares the notebooks for VS Code and Jupyter.</summary>
internal static class SetupCommand
{
    public static Command Create()
    {
        var command = new Command("setup", "Prepare the notebooks for VS Code and Jupyter: the library, the pinned kernel, and a kernelspec that listens on loopback only.");
        command.SetAction(async (parsed, cancellation) =>
        {
            var output = parsed.InvocationConfiguration.Output;
            var workspace = Workspace.Required(Environment.CurrentDirectory);
            NotebookLibrary.Install(workspace.NotebookFolder);
            await output.WriteLineAsync($"The library is in {Path.Combine(workspace.NotebookFolder, "bin")}. Restoring the kernel…");
            await RestoreKernelAsync(workspace, cancellation);

            string folder = KernelSpec.FolderIn(KernelSpec.JupyterDataFolder());
            await output.WriteLineAsync(KernelSpec.Register(folder)
                ? $"The kernelspec is in {folder}."
                : $"The kernelspec in {folder} is not the one that this command writes, and is left as it is. To replace it, delete that folder and run this again.");
            await output.WriteLineAsync($"Open a notebook in {workspace.NotebookFolder}, and choose the kernel \"{KernelSpec.DisplayName}\" if you are asked.");
        });
        return command;
    }

    private static async Task RestoreKernelAsync(Workspace workspace, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo("dotnet", ["tool", "restore"]) { WorkingDirectory = workspace.Root, RedirectStandardOutput = true, RedirectStandardError = true };
        try
        {
            using var process = Process.Start(start)!;
            string[] said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
            await process.WaitForExitAsync(cancellation);
            if (process.ExitCode != 0)
            {
                throw new IOException($"`dotnet tool restore` failed in {workspace.Root}:\n{string.Concat(said).Trim()}");
            }
        }
        catch (System.ComponentModel.Win32Exception e)
        {
            throw new IOException($"The .NET SDK's `dotnet` must be on the PATH. {e.Message}", e);
        }
    }
}
