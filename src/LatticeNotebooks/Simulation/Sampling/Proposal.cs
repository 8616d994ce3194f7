namespace LatticeNotebooks;

/// <summary>
/// An importance-sampling law for a Rayleigh channel and its noise: a mixture of the true law and many
/// <see cref="Component"/>s. An outcome's weight is the true density over that of all the parts that would count it.
/// </summary>
internal sealed class Proposal
{
    private static readonly double TrueShare = Sampling.Importance.TrueShare();

    private readonly Component[] _components;
    private readonly double[] _cumulativeShares, _tiltShares;
    private readonly ExponentialSum _unaimed;
    private readonly ExponentialSum[] _aimed;

    /// <param name="setting">The link at one SNR.</param>
    /// <param name="parts">Their shares are relative.</param>
    public Proposal(SamplerSetting setting, IReadOnlyList<(double Share, Component Component)> parts)
    {
        (Setting, _components) = (setting, new Component[parts.Count]);
        (_cumulativeShares, _tiltShares) = (new double[parts.Count], new double[setting.Strata]);
        double unit = (1 - TrueShare) / parts.Sum(part => part.Share), total = 0;
        List<Term>[] terms = [.. Enumerable.Range(-1, setting.Aims.Length + 1).Select(_ => new List<Term>())];
        for (int i = 0; i < parts.Count; i++)
        {
            (double share, Component component) = (parts[i].Share * unit, parts[i].Component);
            (_components[i], _cumulativeShares[i]) = (component, total += share);
            foreach (Term term in component.Terms(setting))
            {
                terms[component.Aim + 1].Add(term with { Constant = term.Constant + Math.Log(share) });
            }

            if (component.Stratum >= 0)
            {
                _tiltShares[component.Stratum] += share;
            }
        }

        (_unaimed, _aimed) =
            (new ExponentialSum(terms[0]), [.. terms.Skip(1).Select(list => new ExponentialSum(list))]);
    }

    public SamplerSetting Setting { get; }

    /// <summary>For each curve; null where no search is stopped.</summary>
    public Roulette?[] Roulettes { get; init; } = [];

    /// <summary>The component for a uniform number, or null for the true law.</summary>
    public Component? Pick(double uniform)
    {
        int found = _cumulativeShares.AsSpan().BinarySearch(uniform), index = found < 0 ? ~found : found;
        return index < _components.Length ? _components[index] : null;
    }

    /// <summary>The density, over the true one, of the parts that count every outcome.</summary>
    public double Unaimed(ReadOnlySpan<float> features) => TrueShare + _unaimed.At(features);

    /// <summary>That of the parts with one aim, given the logarithm of the aimed noise's own ratio.</summary>
    public double Aimed(int aim, ReadOnlySpan<float> features, double logRatio) => _aimed[aim].At(features, logRatio);

    /// <summary>That of the tilts towards one difference.</summary>
    public double Tilted(ReadOnlySpan<(int Stratum, double LogRatio)> tilts)
    {
        double sum = 0;
        foreach ((int stratum, double logRatio) in tilts)
        {
            sum += _tiltShares[stratum] * Math.Exp(logRatio);
        }

        return sum;
    }
}
