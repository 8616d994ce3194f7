namespace LatticeNotebooks;

/// <summary>What importance sampling has to work with on one link at one SNR, before anything is learnt.</summary>
internal sealed class SamplerSetting
{
    /// <summary>Chernoff's parameters for the <see cref="Tilts"/>. The second suits biases of about 2 to 8.</summary>
    private const double ExactSearch = 0.5, BiasedSearch = 0.14;

    /// <param name="modes">The channel.</param>
    /// <param name="code">Null where only the outage is measured.</param>
    /// <param name="receivers">Those that are simulated.</param>
    /// <param name="point">The SNR.</param>
    public SamplerSetting(Modes modes, SpaceTimeCode? code, IReadOnlyList<Receiver> receivers, OperatingPoint point)
    {
        (Modes, Code, Point) = (modes, code, point);
        HasNaiveReceiver = receivers.Any(receiver => receiver.FrontEnd == FrontEnd.Naive);
        bool hasAntennas = code?.Constellation is not null && modes.TransmitAntennas > 1;
        Features = new Features(modes, hasAntennas, quietBelow: HasNaiveReceiver ? 0 : 0.6 / point.Rho);
        Receiver[] searches = [.. receivers.Where(receiver =>
            receiver.Decoder.Boundaries.HasFlag(Boundaries.Neighbours)
                || receiver.Decoder.Reduction != Reduction.None)];
        if (searches.Length > 0 && code!.Dimension <= WeakDifferences.LargestDimension)
        {
            bool weighsEnergy = code.Constellation is not null || searches.Any(one => one.FrontEnd == FrontEnd.MmseDfe);
            double scale = Math.Pow(2, (point.NearestCode!.Rate - point.Rate) / (2 * modes.TransmitAntennas));
            bool mayBeBiased = searches.Any(one => one.Decoder.Boundaries.HasFlag(Boundaries.Layers));
            Differences = WeakDifferences.Of(point.NearestCode);
            foreach (double s in mayBeBiased ? [ExactSearch, BiasedSearch] : (double[])[ExactSearch])
            {
                Tilts.Add(new Tilts(Differences, scale, modes, point.Rho, weighsEnergy, s, Strata));
            }
        }

        // Where the tilts list nearly all the differences that matter, no frame's basis need be reduced for them.
        bool isListed = Differences is not null && point.Rate * code!.Length <= 16
            && code is { Constellation: null, Dimension: <= WeakDifferences.LargestWholeDimension };
        Aims = [.. (
            from receiver in receivers
            from boundaries in Enum.GetValues<Boundaries>()
            where receiver.Decoder.Boundaries.HasFlag(boundaries) && !(isListed && boundaries == Boundaries.Neighbours)
            let reduces = boundaries == Boundaries.Neighbours
                ? code!.Constellation is not { IsOrthogonal: true }
                : receiver.Decoder.Reduction == Reduction.Lll
            select new AimKind(receiver.FrontEnd, reduces, boundaries)).Distinct()];
    }

    public Modes Modes { get; }

    public SpaceTimeCode? Code { get; }

    public OperatingPoint Point { get; }

    public Features Features { get; }

    public bool HasNaiveReceiver { get; }

    public AimKind[] Aims { get; }

    public WeakDifferences? Differences { get; }

    /// <summary>One for each of Chernoff's parameters, with as many strata as the others.</summary>
    public List<Tilts> Tilts { get; } = [];

    public int Strata => Tilts.Sum(tilts => tilts.Strata);

    /// <summary>The complex entries of the noise that a receiver can see.</summary>
    public int NoiseLength => Modes.Count * (Code?.Length ?? 0);
}
