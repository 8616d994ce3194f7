namespace LatticeNotebooks.Interactive.Tests;

public sealed class SweepCacheTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private int _simulated;

    private string[] Entries => Directory.GetFiles(_folder.Path, "*.json");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheSameCallOfTheSameBuildIsAnsweredWhole()
    {
        Assert.True(Simulates("a"));
        Assert.False(Simulates("a"));
        Assert.Equal(CsvText.Of(Samples.Sweep.ToDataFrame()), CsvText.Of(Ask(Cache(), "a").ToDataFrame()));
        Assert.True(Simulates("b"));
        Assert.True(Simulates("a", Cache(build: "next")));
        Assert.True(Simulates("a", new SweepCache(_folder.Path, long.MaxValue, "this") { IsFresh = true }));
        Assert.Equal("*\n", File.ReadAllText(_folder[".gitignore"]));
    }

    [Theory]
    [InlineData("#r \"bin/LatticeNotebooks.dll\"", true)]
    [InlineData("#r \"Other.dll\"", false)]
    public void OnlyOurOwnSetupScriptMarksAFolderForTheCache(string script, bool isOurs)
    {
        File.WriteAllText(_folder[SweepCache.SetupScript], script);
        Assert.Equal(isOurs, SweepCache.HasSetupScript(_folder.Path));
    }

    [Theory]
    [InlineData("Hurried", "Harried")]
    [InlineData("}", "")]
    public void ADamagedEntryIsSimulatedAgainAndReplaced(string old, string damage)
    {
        Simulates("a");
        File.WriteAllText(Entries[0], File.ReadAllText(Entries[0]).Replace(old, damage));
        Assert.True(Simulates("a"));
        Assert.False(Simulates("a"));
    }

    [Fact]
    public void TheEntryUsedLongestAgoMakesRoom()
    {
        Simulates("a");
        var small = Cache(mostBytes: 5 * new FileInfo(Entries[0]).Length / 2);
        Simulates("b", small);
        Array.ForEach(Entries, entry => File.SetLastWriteTimeUtc(entry, DateTime.UtcNow.AddDays(-1)));
        Assert.False(Simulates("a", small));
        Simulates("c", small);
        Assert.Equal(2, Entries.Length);
        Assert.Equal((false, true), (Simulates("a", small), Simulates("b", small)));
    }

    [Fact]
    public void AFolderThatCannotBeWrittenCostsOnlyTime()
    {
        File.WriteAllText(_folder["file"], "");
        Assert.Same(Samples.Sweep, Ask(new SweepCache(_folder["file"], long.MaxValue, "this"), "a"));
    }

    [Fact]
    public void WritersAndReadersAtOnceAllGetTheResult() => Parallel.For(0, 12, i =>
        Assert.Equal(Samples.Sweep[0].Points[0].Errors,
            Ask(Cache(i % 3 == 0 ? 1 : long.MaxValue), "a")[0].Points[0].Errors));

    private SweepCache Cache(long mostBytes = long.MaxValue, string build = "this") =>
        new(_folder.Path, mostBytes, build);

    private SweepResult Ask(SweepCache cache, string key) => cache.Run(key, new(), _ =>
    {
        _simulated++;
        return Samples.Sweep;
    });

    private bool Simulates(string key, SweepCache? cache = null)
    {
        int before = _simulated;
        Ask(cache ?? Cache(), key);
        return _simulated > before;
    }
}
