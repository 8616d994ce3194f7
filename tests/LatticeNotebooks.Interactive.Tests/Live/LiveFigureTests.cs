using System.Collections.Concurrent;

namespace LatticeNotebooks.Interactive.Tests;

public class LiveFigureTests
{
    [Fact]
    public void WithNoKernelItIsTheFinishedFigureAtTheStartingValues()
    {
        var figure = Figure.Live(controls => Samples.Ray(controls.Slider("Slope", 0, 1, step: 0.1, start: 0.3)))
            .Titled("Kept");
        Assert.Equal((0.3, "Kept"), (figure.Panel().Series[0].Points[1].Y, figure.Panel().Title));
        Assert.Equal(["Slope: 0.3"], figure.View.StartingSettings);
        Assert.Contains("run this cell", FigureHtml.Of(figure));
        Assert.Null(((LiveView)figure.View).Address);
    }

    [Theory]
    [InlineData(Math.PI, 6)]
    [InlineData(Math.PI, 7)]
    [InlineData(2, 3)]
    [InlineData(1, 3)]
    public void ASliderWithARoundedStepHasEachValueOnceAndEndsOnItsGreatest(double max, int steps)
    {
        var figure = Figure.Live(controls => Samples.Ray(controls.Slider("x", 0, max, max / steps, 2 * max / steps)));
        var options = ((LiveView)figure.View).Frame.Controls[0].Options;
        Assert.Equal(steps + 1, options.Length);
        Assert.Equal(max, double.Parse(options[^1], System.Globalization.CultureInfo.InvariantCulture), 1e-14);
    }

    [Fact]
    public async Task ControlsGiveTheirValuesAndOptionsMayDependOnEachOther()
    {
        using var viewer = new Viewer(Figure.Live(controls =>
        {
            int most = controls.Choice("Most", [9, 5, 2]);
            int count = controls.Slider("Count", 1, most);
            return Samples.Ray(controls.Toggle("Down") ? -count : count);
        }).Titled("Kept"));
        static double Slope(LiveFrame frame) => frame.Sheet.Panels[0].Series[0].Points[1].Y;

        Assert.Equal(1, Slope(await viewer.FrameAsync()));
        Assert.Equal(4, Slope(await viewer.MoveAsync("Count", "4")));
        Assert.Equal(-4, Slope(await viewer.MoveAsync("Down", "yes")));
        Assert.Equal(-4, Slope(await viewer.MoveAsync("Most", "5")));
        Assert.Equal(-1, Slope(await viewer.MoveAsync("Most", "2")));
        Assert.Equal("Kept", viewer.Session.Frame.Sheet.Panels[0].Title);
    }

    [Fact]
    public async Task ASweepSharpensUntilItsControlMovesAndThenEndsAsAnOrdinaryOne()
    {
        var shortRun = Viewer.Endless with { Frames = 3000 };
        var watcher = new Watcher();
        ConcurrentQueue<SweepResult> seen = [];
        using var viewer = new Viewer(Figure.Live(controls =>
        {
            var options = controls.Toggle("Short") ? shortRun : Viewer.Endless with { Progress = watcher };
            var result = Simulate.Sweep(Viewer.Link, Snr.List(5), options, new BabaiDecoder());
            seen.Enqueue(result);
            return result.PlotErrorRate().Titled(controls.Choice("Title", ["a", "b"]));
        }));

        await viewer.FrameAsync(_ => seen.Select(result => result.Frames[0]).Where(n => n > 0).Distinct().Count() > 1);
        viewer.Move("Title", "b");
        await viewer.FrameAsync(frame => frame.Sheet.Panels[0].Title == "b");
        Assert.False(watcher.HasEnded);
        Assert.Equal(seen.Select(result => result.Frames[0]).Order(), seen.Select(result => result.Frames[0]));

        await viewer.MoveAsync("Short", "yes");
        await Viewer.EventuallyAsync(() => watcher.HasEnded && !viewer.Session.IsWorking);
        var ordinary = Simulate.Sweep(Viewer.Link, Snr.List(5), shortRun, new BabaiDecoder());
        Assert.Equal(ordinary[0].Points[0].Errors, seen.Last()[0].Points[0].Errors);
    }

    [Fact]
    public async Task WorkStopsWhenNobodyAsks()
    {
        var watcher = new Watcher();
        var options = Viewer.Endless with { Progress = watcher };
        using var viewer = new Viewer(new LiveSession(
            _ => Simulate.Sweep(Viewer.Link, Snr.List(5), options, new BabaiDecoder()).PlotErrorRate().View.Default,
            null)
        {
            Unwatched = TimeSpan.FromSeconds(0.3),
        });
        await viewer.FrameAsync(_ => true);
        await Viewer.EventuallyAsync(() => watcher.HasEnded && !viewer.Session.IsWorking);
    }

    [Fact]
    public async Task SweepsThatChangeFromCallToCallStillEnd()
    {
        long seed = 0, errors = 0, frames = 0;
        using var viewer = new Viewer(Figure.Live(_ =>
        {
            // A time limit leaves the second with no key, and it depends on the first.
            var options = Viewer.Endless with { Frames = 300_000, Seed = ++seed };
            errors = Simulate.Sweep(Viewer.Link, Snr.List(5), options, new BabaiDecoder())[0].Points[0].Errors;
            options = options with { Frames = errors + 1, Seed = 1, TimeLimit = TimeSpan.FromHours(1) };
            frames = Simulate.Sweep(Viewer.Link, Snr.List(5), options, new BabaiDecoder()).Frames[0];
            return Samples.Empty();
        }));
        await viewer.FrameAsync();
        Assert.Equal(errors + 1, frames);
    }

    [Fact]
    public async Task AnExceptionShowsOverTheLastPictureAndTheControlsGoOn()
    {
        using var viewer = new Viewer(Figure.Live(controls =>
            Samples.Ray(6 / controls.Slider("Divisor", 0, 3, start: 2)).Titled(controls.Choice("Later", ["a", "b"]))));
        var good = await viewer.FrameAsync();
        var bad = await viewer.MoveAsync("Divisor", "0");
        Assert.StartsWith(nameof(DivideByZeroException), bad.Error);
        Assert.Same(good.Sheet, bad.Sheet);
        Assert.Equal("b", (await viewer.MoveAsync("Later", "b")).Controls[1].Option);
        var mended = await viewer.MoveAsync("Divisor", "3");
        Assert.Equal((null, "b"), (mended.Error, mended.Sheet.Panels[0].Title));
    }

    [Fact]
    public async Task AFunctionThatHangsDoesNotFreezeTheControls()
    {
        TaskCompletionSource entered = new(), released = new();
        using var viewer = new Viewer(Figure.Live(controls =>
        {
            if (controls.Toggle("Hang"))
            {
                entered.SetResult();
                released.Task.Wait();
            }

            return Samples.Empty();
        }));
        await viewer.FrameAsync();
        viewer.Move("Hang", "yes");
        await viewer.Session.WaitAsync(0, CancellationToken.None);
        await Viewer.EventuallyAsync(() => entered.Task.IsCompleted);
        Assert.Null((await viewer.MoveAsync("Hang", "no")).Error);
        released.SetResult();
    }

    [Fact]
    public async Task AxesHoldStillUnlessTheCurveLeavesThemOrShrinksAway()
    {
        using var viewer = new Viewer(Figure.Live(controls => Samples.Ray(controls.Slider("Slope", 1, 20, start: 10))));
        static Scale Height(LiveFrame frame) => frame.Scales[0]!.Value.Y;

        var first = Height(await viewer.FrameAsync());
        Assert.Equal(first, Height(await viewer.MoveAsync("Slope", "8")));
        Assert.True(Height(await viewer.MoveAsync("Slope", "20")).Holds(20));
        Assert.False(Height(await viewer.MoveAsync("Slope", "1")).Holds(2));
    }

    [Fact]
    public void BadControlsAreRefusedByName()
    {
        static string Refusal(Func<LiveControls, object> declare) => Assert.ThrowsAny<ArgumentException>(() =>
            Figure.Live(controls => declare(controls) as Figure ?? Samples.Empty()).Panel()).Message;

        Assert.StartsWith("step", Refusal(controls => controls.Slider("a", 0, 1, step: 1e-9)));
        Assert.StartsWith("max", Refusal(controls => controls.Slider("a", 1, 0)));
        Assert.StartsWith("start", Refusal(controls => controls.Slider("a", 0, 1, 0.1, double.NaN)));
        Assert.StartsWith("values", Refusal(controls => controls.Choice("a", Array.Empty<int>())));
        Assert.StartsWith("label", Refusal(controls => (controls.Toggle("a"), controls.Slider("a", 0, 1))));
        Assert.StartsWith("draw", Refusal(_ => Figure.Slider("a", [1.0], Samples.Ray)));
    }

    [Fact]
    public void UsersTextStaysText()
    {
        var figure = Figure.Live(controls =>
        {
            controls.Note(Samples.Hostile);
            return Samples.Empty().Titled(controls.Choice(Samples.Hostile, [Samples.Hostile + "\ud800"]));
        });
        Assert.Equal(2, FigureHtml.Of(figure).Split("</script>").Length);
        Assert.DoesNotContain("\\u003Cscript", ((LiveView)figure.View).Frame.ToJson().ToJsonString());
    }

    private sealed class Watcher : IProgress<SimulationProgress>
    {
        public bool HasEnded { get; private set; }

        public void Report(SimulationProgress value) => HasEnded |= value.IsFinished;
    }
}
