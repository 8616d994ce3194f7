using System.Text;
using System.Text.Json.Nodes;

namespace LatticeNotebooks.Tests;

public sealed class StorageTests : IDisposable
{
    private static readonly StackDecoder Stack = new(0.6);
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Sampling.Plain)]
    [InlineData(Sampling.Importance)]
    public void AnInterruptedRunEndsAsAnUninterruptedOne(Sampling sampling)
    {
        var options = new SimulationOptions { Frames = 40_000, Sampling = sampling };
        using var interrupt = new CancellationTokenSource();
        var tripwire = new Tripwire { Interrupt = interrupt };
        SweepResult Run(SimulationOptions given) => Simulate.Sweep(Links.Standard, Snr.List(12), given, tripwire);

        Assert.Throws<OperationCanceledException>(() => Run(options with { Checkpoint = _folder["run"], Cancellation = interrupt.Token }));
        SweepResult partial = SweepResult.Load(_folder["run"]);
        Assert.Equal([StopReason.Unfinished], partial.StoppedOn);
        Assert.InRange(partial.Frames[0], 1, 39_999);

        Assert.Equal(Text(Run(options with { Checkpoint = _folder["run"] })), Text(Run(options)));
    }

    [Fact]
    public void MoreFramesExtendARunWithoutRepeatingIt()
    {
        var tripwire = new Tripwire();
        SweepResult Run(long frames, string? checkpoint) => Simulate.Sweep(Links.Standard, Snr.List(12), new SimulationOptions { Frames = frames, Checkpoint = checkpoint }, tripwire);
        Run(3000, _folder["run"]);
        SweepResult extended = Run(5001, _folder["run"]);
        Assert.InRange(tripwire.Calls[0], 5001, 5001 + 256);
        Assert.Equal(Text(Run(5001, null)), Text(extended));
        AssertRefusedUntouched("more than the 100 asked for", () => Run(100, _folder["run"]));
    }

    [Fact]
    public void AForeignCheckpointIsRefusedByName()
    {
        var options = new SimulationOptions { Frames = 300, Checkpoint = _folder["run"] };
        Simulate.Sweep(Links.Standard, Snr.List(10), options, Stack);
        AssertRefusedUntouched("seed is '1', not '2'", () => Simulate.Sweep(Links.Standard, Snr.List(10), options with { Seed = 2 }, Stack));
        AssertRefusedUntouched("b = 0.7", () => Simulate.Sweep(Links.Standard, Snr.List(10), options, new StackDecoder(0.7)));
        AssertRefusedUntouched("snr", () => Simulate.Sweep(Links.Standard, Snr.List(11), options, Stack));
        AssertRefusedUntouched("sampling", () => Simulate.Sweep(Links.Standard, Snr.List(10), options with { Sampling = Sampling.Importance }, Stack));
        AssertRefusedUntouched("shard", () => Simulate.Sweep(Links.Standard, Snr.List(10), options with { Shard = new Shard(0, 2) }, Stack));
        AssertRefusedUntouched("channel", () => Simulate.Sweep(new Link(Links.Standard.Code, new RicianChannel(2, 1)), Snr.List(10), options, Stack));
        AssertRefusedUntouched("code", () => Simulate.Sweep(new Link(Links.ReferenceCode("lattice-12.csv", 2, 3), new RayleighChannel(2)), Snr.List(10), options, Stack));
    }

    [Fact]
    public void ADamagedCheckpointIsRefusedOrReadsTheSame()
    {
        var options = new SimulationOptions { Frames = 300, Checkpoint = _folder["run"] };
        string whole = Text(Simulate.Sweep(Links.Standard, Snr.List(10), options, Stack));
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int at = random.Next(whole.Length - 2);
            File.WriteAllText(_folder["run"], trial % 4 == 0 ? whole[..at] : whole.Remove(at, 1).Insert(at, "7\"x,"[random.Next(4)].ToString()));
            if (Record.Exception(() => Assert.Equal(whole, Text(SweepResult.Load(_folder["run"])))) is not null)
            {
                AssertRefusedUntouched(_folder["run"], () => Simulate.Sweep(Links.Standard, Snr.List(10), options, Stack));
            }
        }

        File.WriteAllText(_folder["run"], whole.Replace("\"version\": 2", "\"version\": 99"));
        AssertRefusedUntouched("format version 99", () => SweepResult.Load(_folder["run"]));
    }

    [Fact]
    public void AFailedSaveKeepsTheOldCheckpoint()
    {
        var options = new SimulationOptions { Frames = 300, Checkpoint = _folder["run"] };
        string before = Text(Simulate.Sweep(Links.Standard, Snr.List(10), options, Stack));
        Directory.CreateDirectory(_folder["run.partial"]);
        Assert.Contains("Cannot save", Assert.Throws<IOException>(() => Simulate.Sweep(Links.Standard, Snr.List(10), options with { Frames = 900 }, Stack)).Message);
        Assert.Equal(before, File.ReadAllText(_folder["run"]));
    }

    [Fact]
    public void ASaveThatFailsMidwayIsAWarningAndTheRunEnds()
    {
        var options = new SimulationOptions { Frames = 40_000, Checkpoint = _folder["run"] };
        using var trip = new CancellationTokenSource();
        trip.Token.Register(() => Directory.CreateDirectory(_folder["run.partial"]));
        SweepResult result = Simulate.Sweep(Links.Standard, Snr.List(12), options, new Tripwire { Interrupt = trip });
        Assert.Equal((40_000, true), (result.Frames[0], result.CheckpointFailed));
        Assert.Contains("lacks the last frames", result.Warnings[^1]);
        Assert.Equal([StopReason.Unfinished], SweepResult.Load(_folder["run"]).StoppedOn);
    }

    [Fact]
    public void EveryKindOfResultSurvivesSavingAndAnEditorsEncoding()
    {
        var options = new SimulationOptions { Frames = 700 };
        SweepResult[] results =
        [
            Simulate.Sweep(new Link(LastCode.BuiltIn(2, 3).WithRate(5), new RayleighChannel(2)), Snr.List(10, 15), options, Stack, new BabaiDecoder { Name = "\"=é<" }),
            Simulate.Sweep(new Link(QamCode.Golden(4), new RayleighChannel(2)), Snr.List(8), options with { Sampling = Sampling.Importance }, new MaximumLikelihoodDecoder()),
            Simulate.Outage(2, new RayleighChannel(3), 4, Snr.List(5), options, new BiasProfile([1, 1], 0.5)),
        ];
        foreach (SweepResult result in results)
        {
            File.WriteAllText(_folder["edited"], Text(result).ReplaceLineEndings("\r\n"), Encoding.Unicode);
            SweepResult loaded = SweepResult.Load(_folder["edited"]);
            Assert.Equal(Text(result), Text(loaded));
            Assert.Equal(result.Code?.Generator, loaded.Code?.Generator);
        }
    }

    [Fact]
    public void AFormatterMaySortTheKeys()
    {
        JsonNode file = JsonNode.Parse(File.ReadAllText(Links.ReferenceFile("formats/result-1.json")))!;
        file["parameters"] = new JsonObject(file["parameters"]!.AsObject().OrderBy(pair => pair.Key).Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone())));
        File.WriteAllText(_folder["sorted"], file.ToJsonString());
        Assert.Equal("7", SweepResult.Load(_folder["sorted"]).Parameters["seed"]);
    }

    /// <summary>The files in Reference/formats were written by the release that introduced each version, and never change.</summary>
    [Fact]
    public void VersionOneOpensWholeAndResumes()
    {
        string path = Links.ReferenceFile("formats/result-1.json");
        SweepResult stored = SweepResult.Load(path);
        Assert.Equal(("1.0.0", 7, 2, 2, 4.0), (stored.LibraryVersion, stored.Seed, stored.TransmitAntennas, stored.ReceiveAntennas, stored.Code!.Rate));
        Assert.Equal([1000, 1000], stored.Frames);
        Assert.Equal((205, 16.332), (stored[0].At(10).Errors, Math.Round(stored[0].At(10).MeanNodes.Value, 6)));

        File.Copy(path, _folder["run"]);
        var options = new SimulationOptions { Frames = 2000, Seed = 7 };
        SweepResult resumed =
            Simulate.Sweep(Links.Standard, stored.Snrs, options with { Checkpoint = _folder["run"] }, Stack);
        SweepResult unbroken = Simulate.Sweep(Links.Standard, stored.Snrs, options with { FramesPerDither = 1 }, Stack);
        static object Counts(CurvePoint point) =>
            (point.Frames, point.Errors, point.MeanNodes.Value, point.Tail[5].Probability.Value);
        Assert.Equal(unbroken[0].Points.Select(Counts), resumed[0].Points.Select(Counts));
        Assert.Empty(resumed.Warnings);

        SweepResult shard = SweepResult.Load(Links.ReferenceFile("formats/result-1-qam-importance.json"));
        Assert.Equal((Sampling.Importance, "Golden 4-QAM"), (shard.Sampling, shard.Code!.Name));
        Assert.Equal(1.90257261E-08, shard[0].BitErrorRate.At(30).Value, 1e-17);
    }

    [Theory]
    [InlineData("", 220, 0.01452550327)]
    [InlineData("-arq", 70, 0.01553327284)]
    [InlineData("-importance", 598, 2.308971626E-12)]
    [InlineData("-k-best", 6, 0.02561934753)]
    public void VersionTwoOpensWhole(string kind, long errors, double standardError)
    {
        string path = Links.ReferenceFile($"formats/result-2{kind}.json");
        SweepResult stored = SweepResult.Load(path);
        Assert.Equal(errors, stored[0].Points[0].Errors);
        Assert.Equal(standardError, stored[0].Points[0].ErrorRate.StandardError, 1e-9 * standardError);
        static JsonNode? Points(string text) => JsonNode.Parse(text)!["points"];
        Assert.True(JsonNode.DeepEquals(Points(File.ReadAllText(path)), Points(Text(stored))));
    }

    [Fact]
    public void VersionTwoResumesToTheUnbrokenRun()
    {
        File.Copy(Links.ReferenceFile("formats/result-2.json"), _folder["run"]);
        var options = new SimulationOptions { Frames = 2000, Seed = 7 };
        string Run(SimulationOptions given) => Text(Simulate.Sweep(Links.Standard, Snr.List(10, 15), given, Stack));
        Assert.Equal(Run(options), Run(options with { Checkpoint = _folder["run"] }));
    }

    [Fact]
    public void TheSecondFrameStreamGoesOnWithTheThirdAndSaysSo()
    {
        File.Copy(Links.ReferenceFile("formats/result-2-importance.json"), _folder["run"]);
        SweepResult stored = SweepResult.Load(_folder["run"]);
        var options = new SimulationOptions { Frames = 30_000, Seed = stored.Seed, Sampling = Sampling.Importance };
        SweepResult resumed =
            Simulate.Sweep(Links.Standard, stored.Snrs, options with { Checkpoint = _folder["run"] }, Stack);
        SweepResult unbroken = Simulate.Sweep(Links.Standard, stored.Snrs, options, Stack);
        Assert.Contains("are kept", Assert.Single(resumed.Warnings));
        Assert.Equal(("2", "3"), (stored.Parameters["frame stream"], resumed.Parameters["frame stream"]));
        (Estimate mixed, Estimate fresh) = (resumed[0].Points[0].ErrorRate, unbroken[0].Points[0].ErrorRate);
        Assert.NotEqual(fresh.Value, mixed.Value);
        Assert.Equal(fresh.Value, mixed.Value, 4 * double.Hypot(fresh.StandardError, mixed.StandardError));
    }

    [Theory]
    [InlineData(Sampling.Plain, 3, 5001)]
    [InlineData(Sampling.Importance, 2, 3000)]
    [InlineData(Sampling.Plain, 5, 300)]
    public void ShardsMergeIntoTheSingleRun(Sampling sampling, int count, int frames)
    {
        var options = new SimulationOptions { Frames = frames, Sampling = sampling };
        SweepResult merged = SweepResult.Merge(Enumerable.Range(0, count).Reverse().Select(index => SaveShard(options, index, count)));
        SweepResult single = Simulate.Sweep(Links.Standard, Snr.List(10, 14), options, Stack);
        Assert.All(single[0].Points.Zip(merged[0].Points), pair =>
        {
            Assert.Equal((frames, pair.First.Errors, pair.First.Tail.Count), (pair.Second.Frames, pair.Second.Errors, pair.Second.Tail.Count));
            Assert.Equal(pair.First.ErrorRate.Value, pair.Second.ErrorRate.Value, 1e-14);
            Assert.Equal(pair.First.MeanNodes.StandardError, pair.Second.MeanNodes.StandardError, 1e-12);
        });
        Assert.Equal(single[0].ErrorRate.Diversity(10, 14).StandardError, merged[0].ErrorRate.Diversity(10, 14).StandardError, 1e-10);
    }

    [Fact]
    public void MissingRepeatedAndForeignShardsAreNamed()
    {
        var options = new SimulationOptions { Frames = 1000 };
        string foreign = SaveShard(options with { Seed = 2 }, 1, 4), first = SaveShard(options, 0, 4);
        string message = Assert.Throws<InvalidDataException>(() => SweepResult.Merge(foreign, first, first, SaveShard(options, 2, 4))).Message;
        Assert.Contains($"{foreign} is foreign", message);
        Assert.Contains("Shard 0/4 is repeated", message);
        Assert.Contains("Shards 1/4, 3/4 are missing", message);
    }

    private string SaveShard(SimulationOptions options, int index, int count)
    {
        string path = _folder[$"shard-{options.Seed}-{index}"];
        Simulate.Sweep(Links.Standard, Snr.List(10, 14), options with { Shard = new Shard(index, count) }, Stack).Save(path);
        return path;
    }

    /// <summary>The saved file, which holds every tally.</summary>
    private string Text(SweepResult result)
    {
        result.Save(_folder["text"]);
        return File.ReadAllText(_folder["text"]);
    }

    private void AssertRefusedUntouched(string cause, Func<SweepResult> run)
    {
        byte[] before = File.ReadAllBytes(_folder["run"]);
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(run).Message);
        Assert.Equal(before, File.ReadAllBytes(_folder["run"]));
    }

    /// <summary>Babai's decoder, which counts its calls and interrupts the run well after any pilot.</summary>
    private sealed class Tripwire : LatticeDecoder
    {
        public CancellationTokenSource? Interrupt { get; init; }

        public long[] Calls { get; } = [0];

        protected override string SearchIdentity => "Tripwire";

        protected override SearchResult Search(SearchProblem problem, Span<double> point)
        {
            if (Interlocked.Increment(ref Calls[0]) == 35_000)
            {
                Interrupt?.Cancel();
            }

            BabaiDecoder.Descend(problem.Tree, point);
            return new SearchResult(point.Length);
        }
    }
}
