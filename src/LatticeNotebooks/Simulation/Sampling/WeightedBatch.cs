using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>All that any component's density needs to know of one outcome.</summary>
/// <param name="Features">Those of the frame.</param>
/// <param name="LogAims">Each aim's own ratio; empty unless the outcome is an error.</param>
/// <param name="Tilts">Towards the difference by which the decision was off; empty if that is not listed.</param>
internal sealed record Footprint(float[] Features, double[] LogAims, (int Stratum, double LogRatio)[] Tilts);

/// <summary>
/// Draws a batch's channels and noise from proposals, and weighs what comes of them. Densities are worked out only when
/// an outcome needs them. One for each thread.
/// </summary>
internal sealed class WeightedBatch
{
    /// <summary>
    /// Within this many bits an antenna of the outage, errors need no aiming, and reducing a basis is waste.
    /// </summary>
    private const double CrowdedBits = 1.25;

    private readonly FrameBatch _batch;
    private readonly long _seed;
    private readonly Lane[] _lanes;
    private readonly ReceivedBatch _channels;
    private readonly Dictionary<FrontEnd, BatchReceiver> _geometries = [];
    private readonly Dictionary<AimKind, NoiseAim> _aims = [];
    private readonly Forecaster _forecaster;
    private readonly double[] _point, _signal;
    private Proposal _proposal = null!;
    private bool _hasGeometry;

    public WeightedBatch(FrameBatch batch, long seed)
    {
        ReceivedBatch shape = batch.AtReceiver;
        (_batch, _seed, _channels) = (batch, seed, new ReceivedBatch(shape.Antennas, shape.Rows, shape.Length));
        (_point, _signal) = (new double[batch.Point.Length], new double[batch.Signal.Length]);
        _forecaster = new Forecaster(_point.Length);
        _lanes = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new Lane(shape.Rows, shape.Antennas, shape.Length))];
    }

    private SamplerSetting Setting => _proposal.Setting;

    /// <summary>Draws consecutive frames, whose signals must be in the batch already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Proposal proposal, long first, int lanes)
    {
        (_proposal, _hasGeometry) = (proposal, false);
        for (int lane = 0; lane < lanes; lane++)
        {
            Draw(lane, new RandomStream(_seed, Purpose.Channel, first + lane));
        }

        for (int lane = 0; lane < lanes; lane++)
        {
            Lane frame = _lanes[lane];
            if (frame.Origin is { Aim: >= 0 and int aim })
            {
                // Aiming may look at the channel's features, and then changes the noise's.
                NoiseAim? planes = Planes(lane, aim);
                planes?.Shift(frame.Side, frame.Noise);
                (frame.LogAims[aim], frame.HasFeatures) = (planes?.LogRatio(frame.Noise) ?? 0, false);
            }

            _batch.SetChannel(lane, frame.Channel, frame.Noise);
        }
    }

    /// <summary>How a lane's search would go on from so many nodes.</summary>
    public Forecast Forecast(LatticeDecoder decoder, int lane, Tree tree, long nodes)
    {
        Forecast forecast = Forecaster.Serves(decoder)
            ? _forecaster.Of(decoder, tree, PointOf(lane))
            : new(5 * nodes, 0.1);

        // A frame that was aimed at a wrong point is far likelier to end there than an ordinary one.
        double aimed = _lanes[lane].Origin is { SeeksErrors: true } ? 0.3 : 0;
        return new Forecast(Math.Max(forecast.Nodes, nodes), Math.Max(forecast.WrongPoint, aimed));
    }

    /// <summary>
    /// Plays the roulette for a long search. Returns how many it counts for, which is 0 if it is stopped.
    /// </summary>
    public double Reprieve(Roulette roulette, LatticeDecoder decoder, int lane, Tree tree)
    {
        double survival = roulette.Survival(OwnWeight(lane), Forecast(decoder, lane, tree, roulette.FreeNodes));
        return _lanes[lane].Luck <= survival ? 1 / survival : 0;
    }

    /// <summary>The weight of an outcome; 0 where it is left to other parts of the mixture.</summary>
    /// <param name="curve">0 for the outage.</param>
    /// <param name="lane">The frame.</param>
    /// <param name="outcome">What came of it.</param>
    /// <param name="decided">The decision.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Weigh(int curve, int lane, in Outcome outcome, ReadOnlySpan<double> decided)
    {
        Lane frame = _lanes[lane];
        int tilt = TiltOf(curve, lane, outcome, decided);
        bool isError = IsWrongDecision(curve, outcome);
        if (frame.Origin is { SeeksErrors: true } && (!isError || (frame.OwnTilt >= 0 && frame.OwnTilt != tilt)))
        {
            return 0;
        }

        double density = Unaimed(lane) + _proposal.Tilted(TiltsAt(lane, tilt));
        for (int aim = 0; isError && aim < Setting.Aims.Length; aim++)
        {
            density += _proposal.Aimed(aim, FeaturesOf(lane), LogAim(lane, aim));
        }

        return 1 / density;
    }

    public Listing ListingOf(int curve, int lane, in Outcome outcome, ReadOnlySpan<double> decided) =>
        Setting.Differences is not null && IsWrongDecision(curve, outcome)
            ? Setting.Differences.ListingOf(TiltOf(curve, lane, outcome, decided))
            : Listing.None;

    public Footprint FootprintOf(int curve, int lane, in Outcome outcome, ReadOnlySpan<double> decided)
    {
        var logAims = new double[IsWrongDecision(curve, outcome) ? Setting.Aims.Length : 0];
        for (int aim = 0; aim < logAims.Length; aim++)
        {
            logAims[aim] = LogAim(lane, aim);
        }

        return new Footprint(
            [.. FeaturesOf(lane)], logAims, [.. TiltsAt(lane, TiltOf(curve, lane, outcome, decided))]);
    }

    private static bool IsWrongDecision(int curve, in Outcome outcome) =>
        curve > 0 && outcome.Mistakes.Frame && !outcome.TimedOut;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(int lane, RandomStream random)
    {
        Lane frame = _lanes[lane];
        frame.Reset(_proposal.Pick(random.NextUniform()), Setting);
        (frame.Luck, frame.Side) = (1 - random.NextUniform(), random.NextUniform());
        Channel.DrawGaussians(ref random, frame.Noise);
        if (frame.Origin is null)
        {
            Setting.Modes.DrawTrue(ref random, frame.Channel);
            Setting.Modes.Orthogonalise(frame.Channel);
        }
        else if (frame.Origin.Fade is Fade fade)
        {
            fade.Draw(Setting.Modes, ref random, frame.Channel);
            Setting.Features.Amplify(frame.Channel, frame.Noise, frame.Origin.NoiseVariance);
        }
        else
        {
            Tilts tilts = Setting.Tilts[frame.Origin.Stratum / Setting.Tilts[0].Strata];
            frame.OwnTilt = tilts.Draw(frame.Origin.Stratum, ref random, SignalOf(lane), frame.Channel, frame.Noise);
        }
    }

    /// <summary>The weight that the frame would have if its own component got what it is after.</summary>
    public double OwnWeight(int lane) => 1 / (Unaimed(lane) + _lanes[lane] switch
    {
        { OwnTilt: >= 0 and int tilt } => _proposal.Tilted(TiltsAt(lane, tilt)),
        { Origin.Aim: >= 0 and int aim } => _proposal.Aimed(aim, FeaturesOf(lane), LogAim(lane, aim)),
        _ => 0,
    });

    private double Unaimed(int lane) => _lanes[lane].Unaimed ??= _proposal.Unaimed(FeaturesOf(lane));

    private ReadOnlySpan<float> FeaturesOf(int lane)
    {
        Lane frame = _lanes[lane];
        if (!frame.HasFeatures)
        {
            Setting.Features.Measure(frame.Channel, frame.Noise, frame.Features);
            frame.HasFeatures = true;
        }

        return frame.Features;
    }

    private int TiltOf(int curve, int lane, in Outcome outcome, ReadOnlySpan<double> decided) =>
        IsWrongDecision(curve, outcome) ? Setting.Differences?.Find(decided, PointOf(lane)) ?? -1 : -1;

    private ReadOnlySpan<(int Stratum, double LogRatio)> TiltsAt(int lane, int tilt)
    {
        if (tilt < 0)
        {
            return [];
        }

        Lane frame = _lanes[lane];
        for (int i = 0; frame.KnownTilt != tilt && i < frame.Tilts.Length; i++)
        {
            frame.Tilts[i] = Setting.Tilts[i].At(tilt, SignalOf(lane), frame.Channel, frame.Noise);
        }

        frame.KnownTilt = tilt;
        return frame.Tilts;
    }

    private double LogAim(int lane, int aim) =>
        _lanes[lane].LogAims[aim] ??= Planes(lane, aim)?.LogRatio(_lanes[lane].Noise) ?? 0;

    /// <summary>One aim's planes in one lane, or null where that aim leaves the noise alone.</summary>
    private NoiseAim? Planes(int lane, int aim)
    {
        AimKind kind = Setting.Aims[aim];
        if (kind is { IsReduced: true, Boundaries: Boundaries.Neighbours, FrontEnd: FrontEnd.MmseDfe }
            && IsCrowded(lane))
        {
            return null;
        }

        if (!_aims.TryGetValue(kind, out NoiseAim? planes))
        {
            _geometries.TryAdd(kind.FrontEnd, new BatchReceiver(Setting.Code!, kind.FrontEnd, _channels));
            (_aims[kind], _hasGeometry) =
                (planes = new NoiseAim(kind, _geometries[kind.FrontEnd], Setting.NoiseLength), false);
        }

        if (!_hasGeometry)
        {
            (_channels.Rho, _channels.GeneratorScale, _hasGeometry) =
                (Setting.Point.Rho, Setting.Point.GeneratorScale, true);
            for (int other = 0; other < _lanes.Length; other++)
            {
                _channels.Set(other, _lanes[other].Channel, [], []);
            }

            foreach (BatchReceiver geometry in _geometries.Values)
            {
                geometry.Receive();
            }
        }

        planes.Prepare(lane, _lanes[lane].Channel, PointOf(lane), SignalOf(lane));
        return planes;
    }

    private bool IsCrowded(int lane)
    {
        double eigenvalue = 0, bits = 0;
        foreach (float gap in FeaturesOf(lane)[..Setting.Modes.Count])
        {
            bits += Math.Log2(1 + Setting.Point.Rho * (eigenvalue += gap));
        }

        return bits < Setting.Point.Rate + CrowdedBits * Setting.Modes.TransmitAntennas;
    }

    private double[] PointOf(int lane)
    {
        Lanes.Get(_batch.Point, lane, _point);
        return _point;
    }

    private double[] SignalOf(int lane)
    {
        Lanes.Get(_batch.Signal, lane, _signal);
        return _signal;
    }

    /// <summary>One frame, and what has been worked out of it so far.</summary>
    private sealed class Lane(int rows, int antennas, int length)
    {
        public readonly Complex[] Channel = new Complex[rows * antennas], Noise = new Complex[rows * length];
        public Component? Origin;
        public double Luck, Side;
        public int OwnTilt, KnownTilt;
        public (int Stratum, double LogRatio)[] Tilts = [];
        public float[] Features = [];
        public bool HasFeatures;
        public double? Unaimed;
        public double?[] LogAims = [];

        public void Reset(Component? origin, SamplerSetting setting)
        {
            (Origin, OwnTilt, KnownTilt, HasFeatures, Unaimed) = (origin, -1, -1, false, null);
            Features = Features.Length == setting.Features.Count ? Features : new float[setting.Features.Count];
            LogAims = LogAims.Length >= setting.Aims.Length ? LogAims : new double?[setting.Aims.Length];
            Array.Resize(ref Tilts, setting.Tilts.Count);
            Array.Clear(LogAims);
        }
    }
}
