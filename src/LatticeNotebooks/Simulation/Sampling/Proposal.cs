using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// An importance-sampling law for a Rayleigh channel and its noise: a mixture of the true law, <see cref="Fade"/>s and <see cref="Tilt"/>s.
/// A frame's weight is the true density over that of the whole mixture.
/// </summary>
internal sealed class Proposal
{
    /// <summary>The share of frames drawn from the true law, which bounds every weight by its inverse.</summary>
    public const double DefensiveShare = 0.125;

    private readonly Modes _modes;
    private readonly double[] _cumulativeShares;
    private readonly Fade[] _fades;
    private readonly Tilt[] _tilts;
    private readonly ExponentialSum _fadeDensity, _tiltDensity;

    /// <param name="modes">The channel's modes.</param>
    /// <param name="fades">Their shares are relative.</param>
    /// <param name="tilts">Shares on the same scale.</param>
    public Proposal(Modes modes, IReadOnlyList<Fade> fades, IReadOnlyList<(double Share, Tilt Tilt)> tilts)
    {
        (_modes, _fades, _tilts) = (modes, [.. fades], [.. tilts.Select(tilt => tilt.Tilt)]);
        double[] shares = [.. fades.Select(fade => fade.Share), .. tilts.Select(tilt => tilt.Share)];
        double unit = (1 - DefensiveShare) / shares.Sum(), total = 0;
        _cumulativeShares = [.. shares.Select(share => total += share * unit)];
        _fadeDensity = new([.. fades.Select(fade => (
            Math.Log(fade.Share * unit) + _modes.Shapes.Zip(fade.Gaps, (shape, gap) => shape * Math.Log(shape / gap)).Sum(),
            _modes.Shapes.Zip(fade.Gaps, (shape, gap) => -shape / gap).Append(1).ToArray()))]);
        _tiltDensity = new([.. tilts.Select(tilt => (Math.Log(tilt.Share * unit) + modes.ReceiveAntennas * tilt.Tilt.LogDeterminant, tilt.Tilt.Slopes))]);
    }

    /// <summary>Writes a frame's channel, with a row for each mode, shifts its noise, and returns its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(ModeDraw draw, Span<Complex> channel, Span<Complex> noise)
    {
        // Past the last share lies the true law.
        int found = _cumulativeShares.AsSpan().BinarySearch(draw.Selector), component = found < 0 ? ~found : found;
        int modes = _modes.Count, antennas = channel.Length / modes;
        Tilt? tilt = component >= _fades.Length && component < _cumulativeShares.Length ? _tilts[component - _fades.Length] : null;
        Span<double> variables = stackalloc double[modes + 1], gaps = variables[..modes];
        double eigenvalue = 0;
        for (int mode = 0; mode < modes; mode++)
        {
            gaps[mode] = component < _fades.Length ? _fades[component].Gaps[mode] * draw.Jitter[mode] : draw.TrueGaps[mode];
            double amplitude = Math.Sqrt(eigenvalue += gaps[mode]);
            for (int at = mode * antennas; at < (mode + 1) * antennas; at++)
            {
                channel[at] = draw.Directions[at] * amplitude;
            }

            tilt?.Apply(channel.Slice(mode * antennas, antennas));
        }

        if (tilt is not null)
        {
            _modes.Gaps(channel, gaps);
            tilt.Shift(channel, noise);
        }

        variables[modes] = _modes.LogCommonRatio(gaps);
        double density = DefensiveShare + _fadeDensity.At(variables);
        if (_tilts.Length > 0)
        {
            Span<double> features = stackalloc double[_tilts[0].Slopes.Length];
            Tilt.Features(channel, noise, antennas, features);
            density += _tiltDensity.At(features);
        }

        return 1 / density;
    }
}
