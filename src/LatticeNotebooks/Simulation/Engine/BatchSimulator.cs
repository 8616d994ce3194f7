using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>What happened to one frame on one curve.</summary>
internal readonly record struct Outcome(Mistakes Mistakes, long Nodes, bool TimedOut = false);

/// <summary>Receives outcomes. A frame that was decoded rightly in m nodes, or was not in outage, is not reported.</summary>
internal interface IOutcomeSink
{
    void Record(int point, int curve, int lane, in Outcome outcome);
}

/// <summary>One thread's link: takes a batch of frames through the front end and every decoder at one SNR, without allocating.</summary>
internal sealed class BatchSimulator : IFrameContext
{
    private readonly Experiment _experiment;
    private readonly BatchFilter _filter;
    private readonly (double Rho, double OutageBelow, double GeneratorScale, Codebook? Judge)[] _points;
    private readonly (double Regulariser, int[] Decoders)[] _frontEnds = [];
    private readonly BatchTrees? _trees;
    private readonly SearchProblem? _problem;
    private readonly Codebook? _codebook;
    private readonly double[] _decided;
    private readonly Complex[] _channelCopy;
    private int _point, _lane;

    public BatchSimulator(Experiment experiment, long seed, long nodeLimit = long.MaxValue)
    {
        _experiment = experiment;
        Batch = new FrameBatch(experiment, seed);
        _channelCopy = new Complex[Batch.Frames[0].Channel.Length];
        _decided = new double[experiment.Dimension];
        Link? link = experiment.Link;
        _filter = new BatchFilter(experiment.TransmitAntennas, link?.Code.Length ?? 0);
        _codebook = link?.Code.CreateCodebook();
        _points = [.. experiment.Snrs.Select((snr, point) => (
            experiment.Rho(point),
            Math.Pow(2, experiment.Rates[point]),
            link?.GeneratorScaleAt(snr) ?? 1,
            link?.MultiplexingGain is null ? _codebook : link.CodeAt(snr)?.CreateCodebook()))];
        if (link is not null)
        {
            _trees = new BatchTrees(link.Code);
            _problem = new SearchProblem(new Tree(link.Code.Dimension), this, (link.Code as QamCode)?.Levels) { NodeLimit = nodeLimit };
            _frontEnds = [.. Enumerable.Range(0, experiment.Decoders.Length)
                .GroupBy(i => link.RegulariserOf(experiment.Decoders[i].FrontEndOn(link)))
                .OrderByDescending(group => group.Key)
                .Select(group => (group.Key, group.ToArray()))];
        }
    }

    public FrameBatch Batch { get; }

    /// <summary>The likelihood ratio of each lane at the latest SNR.</summary>
    public double[] Weights { get; } = [.. Enumerable.Repeat(1.0, FrameBatch.Lanes)];

    /// <summary>The integers of the decision that is being reported to the sink.</summary>
    public ReadOnlySpan<double> Decided => _decided;

    public SpaceTimeCode Code => _experiment.Link!.Code;

    public Codebook Codebook => _codebook!;

    public double Rho => _points[_point].Rho;

    public double GeneratorScale => _points[_point].GeneratorScale;

    public double Regulariser { get; private set; }

    /// <summary>Simulates the first <paramref name="lanes"/> frames of the packed batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int point, int lanes, Proposal? proposal, IOutcomeSink sink)
    {
        _point = point;
        Batch.SetSnr(Rho, proposal, Weights);
        bool outageIsKnown = false;
        foreach ((double regulariser, int[] decoders) in _frontEnds)
        {
            _filter.Run(Batch, Regulariser = regulariser);
            if (!outageIsKnown && regulariser == 1)
            {
                RecordOutages(lanes, sink);
                outageIsKnown = true;
            }

            // A smaller α only lowers the determinant, so it can still rule an outage out.
            outageIsKnown |= Vector.GreaterThanOrEqualAll(_filter.Determinant, new Vector<double>(_points[point].OutageBelow));
            _trees!.Build(Batch, _filter, GeneratorScale);
            Decode(decoders, lanes, sink);
        }

        if (!outageIsKnown)
        {
            _filter.Run(Batch, Regulariser = 1);
            RecordOutages(lanes, sink);
        }
    }

    public Span<Complex> CopyChannel()
    {
        Batch.CopyChannel(_lane, Rho, _channelCopy);
        return _channelCopy;
    }

    public void CopyShift(Span<double> shift)
    {
        FrameDraw frame = Batch.Frames[_lane];
        Dense.Multiply(Code.Columns, frame.Point, shift);
        for (int i = 0; i < shift.Length; i++)
        {
            shift[i] = GeneratorScale * shift[i] - frame.Signal[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecordOutages(int lanes, IOutcomeSink sink)
    {
        for (_lane = 0; _lane < lanes; _lane++)
        {
            if (IsInOutage())
            {
                sink.Record(_point, 0, _lane, new Outcome(new Mistakes(true), _decided.Length));
            }
        }
    }

    private bool IsInOutage() =>
        _experiment.OutageProfile is BiasProfile profile ? IsInOutage(profile) : _filter.Determinant[_lane] < _points[_point].OutageBelow;

    private bool IsInOutage(BiasProfile profile)
    {
        Span<double> eigenvalues = stackalloc double[_experiment.TransmitAntennas];
        Spectrum.Eigenvalues(CopyChannel(), eigenvalues);
        return profile.Rate(eigenvalues, Rho) < _experiment.Rates[_point];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode(int[] decoders, int lanes, IOutcomeSink sink)
    {
        int size = _decided.Length;
        foreach (int index in decoders)
        {
            LatticeDecoder decoder = _experiment.Decoders[index];
            Descent descent = _trees!.Descend(bounded: decoder is MaximumLikelihoodDecoder && Regulariser == 0);
            Vector<long> straight = decoder.Reduction == Reduction.None && decoder.TimeOut >= size ? decoder.GoesStraight(descent) : Vector<long>.Zero;
            Vector<long> uneventful = straight;
            for (int i = 0; i < size; i++)
            {
                uneventful &= Vector.Equals(descent.Points[i], Batch.Point[i]);
            }

            for (_lane = 0; _lane < lanes; _lane++)
            {
                if (uneventful[_lane] != 0)
                {
                    continue;
                }

                SearchResult result = straight[_lane] != 0 ? TakeBabaiPoint(descent) : Search(decoder);
                Mistakes mistakes = result.TimedOut ? Codebook.Lost : Judge();
                if (mistakes.Frame || result.Nodes != size)
                {
                    sink.Record(_point, index + 1, _lane, new Outcome(mistakes, result.Nodes, result.TimedOut));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SearchResult TakeBabaiPoint(Descent descent)
    {
        ReadOnlySpan<double> points = FrameBatch.Lane(descent.Points, _lane);
        for (int i = 0; i < _decided.Length; i++)
        {
            _decided[i] = points[i * FrameBatch.Lanes];
        }

        return new SearchResult(_decided.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SearchResult Search(LatticeDecoder decoder)
    {
        _trees!.CopyLane(_lane, _problem!.Tree);
        return decoder.Solve(_problem, _decided);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Mistakes Judge()
    {
        double[] sent = Batch.Frames[_lane].Point;
        bool same = true, whole = true;
        for (int i = 0; i < sent.Length; i++)
        {
            same &= sent[i] == _decided[i];
            whole &= _decided[i] - Math.Round(_decided[i]) == 0;
        }

        return same ? default : whole && _points[_point].Judge is Codebook judge ? judge.Compare(sent, _decided) : Codebook.Lost;
    }
}
