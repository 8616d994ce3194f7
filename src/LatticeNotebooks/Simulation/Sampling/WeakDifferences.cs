using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// A code's shortest differences of codewords, and those nearest to losing rank. A channel that is strong except along
/// one of those still causes errors. Such channels can hold most of the error rate, yet one random direction in a
/// million finds them. So the differences are listed once, as the short vectors behind many lopsided channels.
/// By Good and Turing's rule, those that no trial found matter about as much as those that just one found.
/// </summary>
internal sealed class WeakDifferences
{
    /// <summary>Above this, even the shortest differences take too long to find.</summary>
    public const int LargestDimension = 32;

    /// <summary>Above this, errors spread over more differences than can be listed.</summary>
    public const int LargestWholeDimension = 16;

    private const int Shortest = 1500, Weakest = 6000, FoundInATrial = 100, MostFound = 200_000, MostCodesKept = 16;

    /// <summary>
    /// The trials double until the differences that were found once hold less than this, or time is up.
    /// </summary>
    private const double ShareFoundOnce = 0.15;

    private static readonly ConcurrentDictionary<string, Lazy<WeakDifferences>> Known = [];

    private readonly Dictionary<long, int> _byKey = [];
    private readonly List<Difference> _list = [];
    private readonly SpaceTimeCode _code;
    private readonly long[] _keys;

    private WeakDifferences(SpaceTimeCode code)
    {
        // A linear hash names a vector of integers, and its opposite by the opposite number.
        var random = new RandomStream(0, Purpose.Pilot, 0);
        (_code, _keys) = (code, new long[code.Dimension]);
        for (int i = 0; i < _keys.Length; i++)
        {
            _keys[i] = (long)random.NextBits();
        }

        var batch = new ReceivedBatch(code.TransmitAntennas, code.TransmitAntennas, code.Length);
        var receiver = new BatchReceiver(code, FrontEnd.MmseDfe, batch);
        receiver.Receive();
        Tree tree = receiver.Problem(0).Tree;
        double radius = Lattice.EffectiveRadiusOf(tree.LogVolume(), tree.Size);
        var finder = new Finder(this, new TriangularReduction(tree), new Enumerator(tree.Size), []);
        finder.Search(tree, 2 * Math.Min(Shortest, 8 * tree.Size * tree.Size), nodeLimit: 6_000_000);
        Keep(finder.Found, difference => Dense.Dot(difference.Signal, difference.Signal), 2 * Shortest);
        _list.ForEach(difference => difference.Finds = int.MaxValue);

        // Lopsided enough that the vectors found are about as long as those that cause errors.
        double crowd = tree.Size * Math.Log(Math.Sqrt(2 * tree.Size + 2) / radius) - Math.Log(FoundInATrial);
        int most = code.TransmitAntennas == 1 ? 0 : tree.Size switch { <= 16 => 4096, <= 24 => 2048, _ => 1024 };
        finder.Found.Clear();
        for (int done = 0, trials = 512; trials <= most; done = trials, trials *= 2)
        {
            for (; done < trials; done += Lanes.Count)
            {
                SetLopsided(batch, crowd, done, ref random);
                receiver.Receive();
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    finder.Search(receiver.Problem(lane).Tree, FoundInATrial, nodeLimit: 4000);
                }
            }

            double Bound(Func<Difference, bool> counts) =>
                finder.Found.Values.Where(counts).Sum(one => Math.Exp(-one.Strength));
            most = Bound(one => one.Finds == 1) < ShareFoundOnce * Bound(_ => true) ? 0 : most;
        }

        Keep(finder.Found, difference => difference.Strength, Weakest);
        Signals = [.. _list.Select(difference => difference.Signal)];
    }

    /// <summary>Each difference Δ as a real vector, in the order of a codeword. Its opposite is left out.</summary>
    public double[][] Signals { get; }

    public static WeakDifferences Of(SpaceTimeCode code)
    {
        if (Known.Count > MostCodesKept)
        {
            Known.Clear();
        }

        return Known.GetOrAdd($"{code}; {code.Identity}", _ => new(() => new WeakDifferences(code))).Value;
    }

    /// <summary>2i where the decision is off by difference i, 2i + 1 where by its opposite, and otherwise −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<double> decided, ReadOnlySpan<double> sent)
    {
        long key = Key(decided) - Key(sent);
        return _byKey.TryGetValue(Math.Max(key, -key), out int index) ? 2 * index + (key < 0 ? 1 : 0) : -1;
    }

    /// <summary>How a result of <see cref="Find"/> stands in the list.</summary>
    public Listing ListingOf(int found) =>
        found < 0 ? Listing.Unlisted : _list[found / 2].Finds == 1 ? Listing.FoundOnce : Listing.None;

    /// <summary>Channels with from 1 to M − 1 strong modes, in random directions, and no others.</summary>
    private void SetLopsided(ReceivedBatch batch, double crowd, int firstTrial, ref RandomStream random)
    {
        int antennas = _code.TransmitAntennas;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            (int strong, var rows) = (1 + (firstTrial + lane) % (antennas - 1), new Complex[antennas * antennas]);
            new Modes(antennas, antennas).DrawDirections(ref random, rows.AsSpan(0, strong * antennas));
            Modes.Scale(rows, Math.Sqrt(Math.Clamp(Math.Exp(crowd / (strong * _code.Length)), 4, 1e6)));
            batch.Set(lane, rows, [], []);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Key(ReadOnlySpan<double> point)
    {
        long key = 0;
        for (int i = 0; i < _keys.Length; i++)
        {
            key += _keys[i] * (long)point[i];
        }

        return key;
    }

    private void Keep(Dictionary<long, Difference> found, Func<Difference, double> rank, int count)
    {
        Difference[] all = [.. found.Values];
        Array.Sort([.. all.Select(rank)], all);
        foreach (Difference difference in all.Take(count)
            .Where(difference => _byKey.TryAdd(difference.Key, _list.Count)))
        {
            _list.Add(difference);
        }
    }

    private sealed class Difference(long key, double[] signal, int antennas)
    {
        public long Key => key;

        public double[] Signal => signal;

        /// <summary>Less the logarithm of Chernoff's bound on its error rate, at high SNR and with N = M.</summary>
        public double Strength { get; } =
            Dense.Dot(signal, signal) / 4 + antennas * Tilts.LogDeterminant(signal, antennas, 2500);

        public int Finds { get; set; }

        /// <summary>The trial that last found it.</summary>
        public object? Trial { get; set; }
    }

    private record struct Finder(
        WeakDifferences Owner, TriangularReduction Reduction, Enumerator Enumerator, Dictionary<long, Difference> Found)
        : IEnumerationVisitor
    {
        private object? _trial;

        /// <summary>Collects a reduced basis, and the vectors in a ball that should hold about so many.</summary>
        public void Search(Tree tree, int count, long nodeLimit)
        {
            _trial = new();
            tree.Offsets.Clear();
            Reduction.Lll(
                tree.Size > LargestWholeDimension ? TriangularReduction.StrongDelta : TriangularReduction.QuickDelta);
            Span<double> unit = stackalloc double[tree.Size];
            for (int i = 0; i < 2 * tree.Size; i++)
            {
                unit[i / 2] = i % 2 == 0 ? 1 : -1;
                Leaf(unit, 0, 0);
                unit[i / 2] = 0;
            }

            double radius = Lattice.EffectiveRadiusOf(tree.LogVolume(), tree.Size) * Math.Pow(count, 1.0 / tree.Size);
            Enumerator.Enumerate(tree, radius * radius, nodeLimit, ref this);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            Span<double> original = stackalloc double[point.Length];
            Reduction.ToOriginal(point, original);
            long key = Owner.Key(original);
            Difference? difference = null;
            if (key > 0 && !Found.TryGetValue(key, out difference) && Found.Count < MostFound)
            {
                var signal = new double[Owner._code.SignalLength];
                Dense.Multiply(Owner._code.Columns, original, signal);
                difference = Found[key] = new Difference(key, signal, Owner._code.TransmitAntennas);
            }

            if (difference is not null && difference.Trial != _trial)
            {
                (difference.Trial, difference.Finds) = (_trial, difference.Finds + 1);
            }

            return squaredRadius;
        }
    }
}
