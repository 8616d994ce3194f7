using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks.Tests;

/// <summary>A traced search takes its nodes one by one, so it shows what a wide walk must count.</summary>
public class LongSearchEquivalenceTests
{
    [Theory]
    [InlineData(2, 3, 8, 0.6, 30_000)]
    [InlineData(2, 3, 6, 0, 9000)]
    [InlineData(2, 3, 16, 4, 20_000)]
    [InlineData(3, 5, 2, 0.6, 30_000)]
    public void ALongSearchCountsAndDecidesAsTheHeapDoes(
        int antennas, int length, int nesting, double bias, int timeOut)
    {
        var channels = new MeasuredChannel([.. Enumerable.Range(0, 50).Select(frame =>
        {
            var matrix = new RayleighChannel(antennas).Draw(antennas, seed: 3, frame);
            matrix.SetRow(0, matrix.Row(0) * (0.002 * frame / nesting));
            return matrix;
        })]);
        var link = new Link(LastCode.BuiltIn(antennas, length, nesting), channels);
        var (decoder, snr) = (new StackDecoder(bias) { TimeOut = timeOut }, Snr.FromDecibels(antennas == 2 ? 45 : 12));
        int deep = 0, timedOut = 0;
        for (int index = 0; index < 400 && (deep < 12 || timedOut < 2); index++)
        {
            SearchProblem problem = link.Receive(link.DrawFrame(snr, 1, index));
            Decision decision = decoder.Decode(problem);
            if (decision.Nodes > 2048 && (decision.TimedOut ? timedOut++ < 4 : deep++ < 16))
            {
                AssertAsTraced(decoder, problem);
            }
        }

        Assert.True(deep >= 12 && timedOut >= 2, $"{deep} long searches and {timedOut} time-outs");
    }

    /// <summary>Weights in quarters and slopes in halves make many costs exactly equal.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TreesOfEveryShapeAndTimeOut(bool withTies)
    {
        var random = new Random(5);
        int lengthy = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            int size = 1 + trial % 40;
            double Entry(int parts) => withTies ? random.Next(parts) / (double)parts : random.NextDouble();
            double fall = random.NextDouble() * Math.Min(0.6, 5.0 / size);
            var tree = new Tree(size);
            for (int column = 0; column < size; column++)
            {
                double weight = 8 * Math.Exp(-fall * column) * (0.5 + Entry(4));
                tree.Weights[column] = withTies ? Math.Ceiling(4 * weight) / 4 : weight;
                tree.Offsets[column] = Entry(4);
                for (int row = 0; row < column; row++)
                {
                    tree.Slope(row, column) = Entry(2) - 0.5;
                }
            }

            var problem = new SearchProblem(tree, frame: null, levels: null);
            long timeOut = (long)(200 * Math.Pow(100, random.NextDouble()));
            LatticeDecoder[] decoders =
            [
                new StackDecoder(trial % 4 * 0.125) { TimeOut = timeOut },
                new SphereDecoder { TimeOut = timeOut },
                new FixedRadiusSphereDecoder(0.25 + Entry(4)) { TimeOut = timeOut },
            ];
            lengthy += decoders.Count(decoder => AssertAsTraced(decoder, problem) > 400);
        }

        Assert.InRange(lengthy, 400, 1500);
    }

    [Fact]
    public void ATimeOutOfExactlyTheNodesNeededIsEnough()
    {
        var link = new Link(LastCode.BuiltIn(3, 5), new RayleighChannel(3));
        Func<long, LatticeDecoder>[] kinds =
            [nodes => new StackDecoder(0.3) { TimeOut = nodes }, nodes => new SphereDecoder { TimeOut = nodes }];
        foreach (int index in Enumerable.Range(0, 30))
        {
            SearchProblem problem = link.Receive(link.DrawFrame(Snr.FromDecibels(11), 1, index));
            foreach (Func<long, LatticeDecoder> kind in kinds)
            {
                Decision patient = kind(10_000_000).Decode(problem);
                Assert.Equal(patient.TimedOut, kind(patient.Nodes).Decode(problem).TimedOut);
                Assert.True(kind(patient.Nodes - 1).Decode(problem).TimedOut);
            }
        }
    }

    [Fact]
    public void AnUnlimitedEnumerationCanBeCancelled()
    {
        Matrix<double> basis = LastCode.BuiltIn(4, 7).Generator;
        SearchProblem problem = SearchProblem.From(basis, basis.RowSums() * 0.37);
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        var visitor = new Ignorer();
        Assert.Throws<OperationCanceledException>(() => new Enumerator(problem.Dimension).Enumerate(
            problem.Tree, problem.Tree.Weights.Sum() / 16, long.MaxValue, ref visitor, stop.Token));
    }

    private static long AssertAsTraced(LatticeDecoder decoder, SearchProblem problem)
    {
        (Decision decision, IReadOnlyList<SearchStep> steps) = (decoder.Decode(problem), decoder.Trace(problem));
        Assert.Equal(steps.Count, decision.Nodes);
        SearchStep? best =
            steps.Where(step => step.Path.Count == problem.Dimension).MinBy(step => step.SquaredDistance);
        Assert.True(decision.TimedOut || best!.Path.Reverse().SequenceEqual(decision.Point));
        Assert.True(decoder is not StackDecoder || decision.TimedOut == best is null);
        return decision.Nodes;
    }

    private struct Ignorer : IEnumerationVisitor
    {
        public readonly double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius) =>
            squaredRadius;
    }
}
