namespace LatticeNotebooks;

/// <summary>
/// The fixed part of every proposal: each way to fail at every depth, in steps that overlap. So a way that the pilot
/// never saw is still drawn, and one that is drawn too seldom shows as a few heavy weights and not as a low value.
/// </summary>
internal static class Ladder
{
    private const int MostModeRungs = 8, MostModesToAim = 4;
    private const double LeastPower = 1e-22;

    /// <summary>A ladder ends where its fades are as rare as e to minus this.</summary>
    private const double Rarest = 110;

    /// <summary>The components, with shares that sum to 1.</summary>
    public static List<(double Share, Component Component)> Of(SamplerSetting setting)
    {
        (Modes modes, double rho) = (setting.Modes, setting.Point.Rho);
        (int antennas, int receivers) = (modes.TransmitAntennas, modes.ReceiveAntennas);
        List<(double Share, Component Component)> parts = [];
        void Add(double share, IReadOnlyList<(double Share, Fade Fade, double NoiseVariance)> rungs, bool isAimed)
        {
            double unit = share / rungs.Sum(rung => rung.Share);
            foreach ((double own, Fade fade, double variance) in rungs)
            {
                parts.Add((unit * own, new Component(fade, variance)));
                for (int aim = 0; isAimed && variance == 1 && aim < setting.Aims.Length; aim++)
                {
                    parts.Add((unit * own * 1.5 / setting.Aims.Length, new Component(fade, Aim: aim)));
                }
            }
        }

        Add(modes.Count <= MostModesToAim ? 2 : 0.5, [.. ModeFades(setting)], modes.Count <= MostModesToAim);
        Add(1, [.. Powers(antennas * receivers, rho).SelectMany(power => WithNoise(setting, power))], true);
        if (setting.Features.HasColumns)
        {
            Add(0.5, [.. Powers(receivers, rho).Select(power => (1.0, (Fade)new AntennaFade(power, false), 1.0))],
                true);
        }

        if (setting.Features.HasResiduals)
        {
            IEnumerable<double> powers = Powers(receivers - antennas + 1, rho);
            Add(0.5, [.. powers.Select(power => (1.0, (Fade)new AntennaFade(power, true), 1.0))], true);
        }

        int strata = setting.Strata;
        parts.AddRange(
            Enumerable.Range(0, strata).Select(stratum => (2.0 / strata, new Component(null, Stratum: stratum))));
        double total = parts.Sum(part => part.Share);
        return [.. parts.Select(part => (part.Share / total, part.Component))];
    }

    /// <summary>
    /// Powers from 1 down, about a standard deviation and a half apart for the energy of so many paths.
    /// </summary>
    private static IEnumerable<double> Powers(int paths, double rho)
    {
        double step = Math.Min(1.1, 1.6 / Math.Sqrt(paths)), deepest = Math.Log(10 * paths * Math.Max(rho, 1));
        for (double depth = 0; depth < deepest && paths * (depth - 1 + Math.Exp(-depth)) < Rarest; depth += step)
        {
            yield return Math.Exp(-depth);
        }
    }

    /// <summary>
    /// By Chernoff's bound, the noise that causes an error gains the energy that the channel has lost.
    /// </summary>
    private static IEnumerable<(double, Fade, double)> WithNoise(SamplerSetting setting, double power)
    {
        var fade = new FlatFade(power);
        double lost =
            Math.Min(setting.Modes.TransmitAntennas * setting.Modes.ReceiveAntennas * (1 - power), Rarest / 2);
        double[] parts = setting.NoiseLength > 0 && power < 1 ? [0, 0.4, 1] : [0];
        return parts.Select(part => (1.0, (Fade)fade, part == 0 ? 1 : 1 + part * lost / setting.NoiseLength));
    }

    /// <summary>
    /// The outage program's vertices: the strongest modes unfaded, one partly faded, and the rest deeper.
    /// </summary>
    private static IEnumerable<(double, Fade, double)> ModeFades(SamplerSetting setting)
    {
        Modes modes = setting.Modes;
        double span = Math.Log(Math.Max(modes.Typical(modes.Count - 1), 6) * Math.Max(setting.Point.Rho, 1));
        int rungs = Math.Min((int)Math.Ceiling(span / Math.Log(3)), MostModeRungs), stride = modes.Count > 2 ? 2 : 1;
        double Power(int rung) => Math.Max(Math.Exp(-span * rung / rungs), LeastPower);
        ModeFade At(int partial, int upper, int lower)
        {
            double Eigenvalue(int mode) =>
                mode < 0 ? 0 : modes.Typical(mode) * (mode > partial ? 1 : Power(mode == partial ? upper : lower));

            // Modes of one scale keep about this far apart.
            return new([.. Enumerable.Range(0, modes.Count).Select(mode => Math.Max(
                Eigenvalue(mode) - Eigenvalue(mode - 1),
                Eigenvalue(mode) * Math.Min(1, 2 / Math.Sqrt(modes.Typical(mode)))))]);
        }

        for (int partial = 0; partial < modes.Count; partial++)
        {
            for (int upper = 1; upper <= rungs; upper++)
            {
                // All faded modes alike is the commonest shape, and has as much weight as the uneven ones together.
                yield return (1, At(partial, upper, upper), 1);
                if (setting.NoiseLength > 0 && modes.Count <= MostModesToAim)
                {
                    yield return (0.5, At(partial, upper, upper), 1 + 3 / Math.Sqrt(setting.NoiseLength));
                }

                for (int lower = upper + 1; lower <= rungs && partial > 0; lower += stride)
                {
                    yield return ((double)stride / (rungs - upper), At(partial, upper, lower), 1);
                }
            }
        }

        // Without MMSE nothing floors the weakest mode, and fades down to ρ^−modes matter.
        int deepest = setting.HasNaiveReceiver ? modes.Count * rungs : 0;
        for (int rung = rungs + 1; rung <= deepest && Power(rung) > LeastPower; rung++)
        {
            yield return (1.0 / modes.Count, At(0, rung, rung), 1);
        }
    }
}
