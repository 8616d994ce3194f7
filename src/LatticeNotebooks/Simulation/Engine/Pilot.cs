namespace LatticeNotebooks;

/// <summary>
/// Learns the proposal for one SNR from a few rounds of trial frames, each drawn from what the rounds before it found.
/// Trial frames are never counted, so whatever is learnt, the estimates are unbiased.
/// </summary>
internal sealed class Pilot : IOutcomeSink
{
    private const int Rounds = 4;

    /// <summary>If the sightings of what matters most count as fewer than this, the next round is longer.</summary>
    private const int EnoughSightings = 20, Growth = 3;

    /// <summary>Up to this many dimensions, trial frames are cheap.</summary>
    private const int SmallDimension = 16;

    /// <summary>How much each companion of the error rate matters, where that matters 1.</summary>
    private const double OutagePriority = 0.1, TailPriority = 0.2, NodesPriority = 0.1;

    /// <summary>Wrong points matter at least so much among time-outs, since those are only forecast.</summary>
    private const double LeastWrongPointPriority = 0.2;

    /// <summary>A trial search stops at so many nodes for each level, and the rest is forecast.</summary>
    private const int FreeNodesPerLevel = 25;

    /// <summary>A search that cannot be forecast may be so many times longer.</summary>
    private const int Patience = 12;

    /// <summary>What a frame costs before its search, in nodes of a long search for each level.</summary>
    private const int FrameCostPerLevel = 40;

    private readonly Experiment _experiment;
    private readonly int _point, _dimension;
    private readonly SamplerSetting _setting;
    private readonly FrameDraw _draw;
    private readonly BatchSimulator _simulator;
    private readonly WeightedBatch _weighted;
    private readonly Findings _findings = new();
    private Forecast _latest;
    private double _nodes, _longNodes;
    private int _round, _frames;

    private Pilot(Experiment experiment, int point)
    {
        (_experiment, _point, _dimension) = (experiment, point, experiment.Dimension);
        long seed = (long)new RandomStream(experiment.Options.Seed, Purpose.Pilot, 0).NextBits();
        var modes = new Modes(experiment.TransmitAntennas, experiment.Channel.ReceiveAntennas);
        SpaceTimeCode? code = experiment.Link?.Code;
        _setting = new SamplerSetting(modes, code, experiment.Receivers, experiment.Points[point]);
        _draw = new FrameDraw(modes.TransmitAntennas, experiment.Channel, code, seed, DitherClusters.For(code, null));
        _simulator = new BatchSimulator(experiment, new FrameBatch(modes.TransmitAntennas, modes.Count, code));
        _weighted = new WeightedBatch(_simulator.Batch, seed);
        _frames = _dimension <= SmallDimension ? 768 : _dimension <= 36 || code!.Constellation is not null ? 512 : 256;
    }

    public static Proposal Learn(Experiment experiment, int point, CancellationToken stop) =>
        new Pilot(experiment, point).Learn(stop);

    public long NodeLimit(int curve) => Decoder(curve).ObeysNodeLimit
        ? FreeNodesPerLevel * _dimension * (Forecaster.Serves(Decoder(curve)) ? 1 : Patience)
        : long.MaxValue;

    public double Reprieve(int curve, int lane, Tree tree)
    {
        Forecast forecast = _weighted.Forecast(Decoder(curve), lane, tree, NodeLimit(curve));
        _longNodes += Math.Min(forecast.Nodes, Decoder(curve).TimeOut);

        // A mere guess at an error must not draw the proposal away from the errors that are seen.
        _latest = Forecaster.Serves(Decoder(curve)) ? forecast : forecast with { WrongPoint = 0 };
        return 0;
    }

    public void Record(int point, int curve, int lane, in Outcome outcome)
    {
        _nodes += curve > 0 && Decoder(curve).ObeysNodeLimit ? outcome.Nodes : _dimension;
        double weight = _weighted.Weigh(curve, lane, outcome, _simulator.Decided), rho = _setting.Point.Rho;
        if (!(weight > 0))
        {
            return;
        }

        Footprint footprint = _weighted.FootprintOf(curve, lane, outcome, _simulator.Decided);
        void Add(Target target, double amount) => _findings.Add(curve, target, weight * amount, footprint);
        bool isCut = outcome.CountsFor == 0;
        (double nodes, double wrong) = isCut
            ? _latest
            : new(outcome.Nodes, outcome is { Mistakes.Frame: true, TimedOut: false } ? 1 : 0);

        // Errors that are rarer than this, where they are forecast, would be aimed at in vain.
        Add(Target.WrongPoint, wrong < 0.01 ? 0 : wrong);
        if (curve > 0 && nodes > _dimension)
        {
            // The stand-in for a time-out sharpens from round to round, which leads the trials to ever longer searches.
            long timeOut = Decoder(curve).TimeOut;
            Add(Target.TimeOut, nodes > timeOut / 100.0 ? Roulette.TimeOutChance(nodes, timeOut, 2 << _round) : 0);
            Add(Target.ReachedRho, rho > _dimension && nodes >= Math.Min(rho, timeOut) ? 1 : 0);
            Add(Target.Nodes, Math.Min(nodes, timeOut) - _dimension);
        }
    }

    private LatticeDecoder Decoder(int curve) => _experiment.Receivers[curve - 1].Decoder;

    private Proposal Learn(CancellationToken stop)
    {
        List<(double Share, Component Component)> ladder = Ladder.Of(_setting), parts = ladder;
        for (_round = 0; _round < Rounds && !stop.IsCancellationRequested; _round++)
        {
            var proposal = new Proposal(_setting, parts);
            _nodes = _longNodes = 0;
            _frames *= NeedsLongerRounds() ? Growth : 1;
            for (long first = (_round + 1) * 8192, end = first + _frames; first < end; first += Lanes.Count)
            {
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    _simulator.Batch.SetSignal(lane, _draw, first + lane);
                }

                _weighted.Draw(proposal, first, Lanes.Count);
                _simulator.Run(_point, stop.IsCancellationRequested ? 0 : Lanes.Count, this);
            }

            _findings.EndRound(_frames);
            parts = ProposalFit.Next(_setting, ladder, _findings.Targets(Priority));
        }

        return new Proposal(_setting, parts) { Roulettes = Roulettes() };
    }

    /// <summary>
    /// Error rates come first, each way to err by its part in them. The outage, curve 0, is a companion.
    /// </summary>
    private double Priority(int curve, Target target) => target switch
    {
        Target.WrongPoint when curve == 0 => OutagePriority,
        Target.WrongPoint => Math.Max(LeastWrongPointPriority, _findings[curve, target].Mean / Errors(curve)),
        Target.TimeOut => _findings[curve, target].Mean / Errors(curve),
        Target.ReachedRho => TailPriority,
        _ => _experiment.Options.NodesPrecision is null ? NodesPriority : 1,
    };

    private double Errors(int curve) =>
        _findings[curve, Target.WrongPoint].Mean + _findings[curve, Target.TimeOut].Mean;

    private bool NeedsLongerRounds() => _round > 1 && _dimension <= SmallDimension && _findings.Targets(Priority)
        .Exists(target => target.Priority > 0.5 && target.Found.EffectiveCount < EnoughSightings);

    /// <summary>None where long searches cost little, so that the far tail of C is kept whole.</summary>
    private Roulette?[] Roulettes()
    {
        double cost = FrameCostPerLevel * _dimension + _nodes / _frames;
        bool areCheap = _longNodes / _frames < cost;
        return [.. Enumerable.Range(0, _experiment.Curves).Select(curve => areCheap ? null : RouletteOf(curve, cost))];
    }

    private Roulette? RouletteOf(int curve, double cost)
    {
        if (curve == 0 || NodeLimit(curve) == long.MaxValue || !(Errors(curve) > 0))
        {
            return null;
        }

        double Moment(Target target) => _findings[curve, target].SecondMoment;
        double Worth(double priority, double moment) =>
            moment > 0 ? priority * cost / _experiment.Receivers.Length / moment : 0;
        double meanNodes = _dimension + _findings[curve, Target.Nodes].Mean;
        return new Roulette(NodeLimit(curve), Decoder(curve).TimeOut, _setting.Point.Rho, (
            Worth(1, Moment(Target.WrongPoint) + Moment(Target.TimeOut)),
            Worth(Priority(curve, Target.ReachedRho), Moment(Target.ReachedRho)),
            Worth(Priority(curve, Target.Nodes), Moment(Target.Nodes) + meanNodes * meanNodes)));
    }
}
