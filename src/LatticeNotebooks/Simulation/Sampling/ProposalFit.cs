using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// Makes the next proposal from trial sightings. It adds fades where they were seen and a little beyond, and then
/// chooses the shares that would have given the sightings the least variance.
/// </summary>
internal static class ProposalFit
{
    /// <summary>
    /// What is kept, whatever the trials saw, for the ladder, the fades beyond them and each stratum.
    /// </summary>
    private const double LadderShare = 0.12, FurtherShare = 0.1, StratumShare = 0.035;

    private const int Kernels = 32, LeastKernelsPerTarget = 3, Samples = 320, LeastSamplesPerTarget = 24;
    private const int Iterations = 12;

    private static readonly (bool AlongRidge, double Factor)[] Stretches =
        [(true, 3), (false, 2), (true, 8), (false, 4)];

    /// <param name="setting">The link at one SNR.</param>
    /// <param name="ladder">Its fixed components.</param>
    /// <param name="targets">The sightings of each thing that is measured, and how much it matters.</param>
    public static List<(double Share, Component Component)> Next(
        SamplerSetting setting,
        List<(double Share, Component Component)> ladder,
        IReadOnlyList<(double Priority, Finding Found)> targets)
    {
        double priorities = targets.Sum(target => target.Priority);
        List<Component> near = [], further = [];
        List<(double Priority, Sighting[] Sample)> samples = [];
        foreach ((double priority, Finding found) in targets)
        {
            int count = Math.Max(LeastSamplesPerTarget, (int)(Samples * priority / priorities));
            Sighting[] sample = Resample(found.Sightings, found.Cap, count);
            samples.Add((priority / priorities, sample));
            int kernels =
                Math.Min(sample.Length, Math.Max(LeastKernelsPerTarget, (int)(Kernels * priority / priorities)));
            for (int i = 0; i < kernels; i++)
            {
                AddKernels(setting, sample[(2 * i + 1) * sample.Length / (2 * kernels)].Footprint, i, near, further);
            }
        }

        if (samples.Count == 0)
        {
            return ladder;
        }

        Component[] all = [.. ladder.Select(part => part.Component), .. further, .. near];
        double ofStratum = StratumShare / Math.Max(setting.Tilts.Count, 1);
        float[] floors =
        [
            .. ladder.Select(part => (float)(LadderShare * part.Share + (part.Component.Stratum < 0 ? 0 : ofStratum))),
            .. further.Select(_ => (float)(FurtherShare / further.Count)),
            .. near.Select(_ => 0f),
        ];
        float[] learnt = Optimise(setting, all, floors, samples);
        return [.. all.Select((component, i) => ((double)floors[i] + learnt[i], component))
            .Where((part, i) => floors[i] > 0 || learnt[i] > 1e-3)];
    }

    /// <summary>
    /// Systematic resampling, half by each sighting's part of the estimate and half by its part of the variance.
    /// Each that is taken has its mass over its chance of being taken.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Sighting[] Resample(List<Sighting> found, double cap, int count)
    {
        double sum = 0, squares = 0, reached = 0;
        foreach (Sighting sighting in found)
        {
            double mass = Math.Min(sighting.Mass / cap, 1);
            (sum, squares) = (sum + mass, squares + mass * mass);
        }

        List<Sighting> taken = [];
        foreach (Sighting sighting in found)
        {
            double mass = Math.Min(sighting.Mass / cap, 1), chance = (mass / sum + mass * mass / squares) / 2 * count;
            int copies = (int)((reached += chance) + 0.5) - (int)(reached - chance + 0.5);
            if (copies > 0)
            {
                taken.Add(sighting with { Mass = mass * copies / chance });
            }
        }

        return [.. taken];
    }

    private static void AddKernels(
        SamplerSetting setting, Footprint seen, int index, List<Component> near, List<Component> further)
    {
        Modes modes = setting.Modes;
        double[] gaps = [.. seen.Features[..modes.Count].Select(gap => Math.Max(gap, 1e-25))];
        var here = new ModeFade(gaps);
        near.Add(new Component(here) { Centre = seen });
        if (setting.NoiseLength == 0)
        {
            return;
        }

        double variance = Math.Max(
            1, seen.Features[setting.Features.NoiseEnergy] / Math.Max(seen.Features[setting.Features.NoiseCount], 1));
        int aim = seen.LogAims.Length > 0 ? index % seen.LogAims.Length : -1;
        if (variance > 1.1)
        {
            near.Add(new Component(here, variance) { Centre = seen });
        }

        if (aim >= 0)
        {
            near.Add(new Component(here, Aim: aim) { Centre = seen });
        }

        // A channel stronger than one that failed, in all its modes or only in the strong ones. Errors grow rare out
        // there, but such channels grow common: at T = M + N − 1 each octave of the strong mode holds as many errors.
        (bool alongRidge, double stretch) = Stretches[index % Stretches.Length];
        int weakModes = alongRidge && gaps.Length > 1 ? 1 + index / Stretches.Length % (gaps.Length - 1) : 0;
        var beyond = new ModeFade([.. gaps.Select((gap, mode) => mode < weakModes
            ? Math.Min(gap, modes.Typical(mode) / setting.Point.Rho)
            : Math.Min(gap * stretch, Math.Max(gap, modes.Typical(mode))))]);
        further.Add(aim >= 0 && index % 3 > 0
            ? new Component(beyond, Aim: aim)
            : new Component(beyond, Math.Max(variance, 1.4)));
    }

    /// <summary>
    /// Multiplicative steps down Σ priority·ln(second moment), for the shares that go on top of the floors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Optimise(
        SamplerSetting setting, Component[] all, float[] floors, List<(double Priority, Sighting[] Sample)> samples)
    {
        var ratios = new RatioTable(setting, all);
        (float[] Row, double Mass)[][] rows = [.. samples.Select(target => ratios.Rows(target.Sample))];
        float free = 1 - floors.Sum();
        float[] learnt = new float[ratios.Width], shares = new float[ratios.Width];
        float[] gradient = new float[ratios.Width], ofTarget = new float[ratios.Width];
        learnt.AsSpan(0, all.Length).Fill(free / all.Length);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            for (int i = 0; i < all.Length; i++)
            {
                shares[i] = floors[i] + learnt[i];
            }

            // The last column is the true law's.
            shares[all.Length] = (float)(Sampling.Importance.TrueShare() / (1 - Sampling.Importance.TrueShare()));
            Array.Clear(gradient);
            for (int target = 0; target < rows.Length; target++)
            {
                double moment = 0;
                Array.Clear(ofTarget);
                foreach ((float[] row, double mass) in rows[target])
                {
                    double density = Dot(row, shares) + 1e-12;
                    moment += mass / density;
                    AddMultiple(ofTarget, row, (float)(mass / (density * density)));
                }

                AddMultiple(gradient, ofTarget, (float)(samples[target].Priority / moment));
            }

            float total = 0;
            for (int i = 0; i < all.Length; i++)
            {
                total += learnt[i] *= MathF.Sqrt(gradient[i]) + 1e-3f;
            }

            for (int i = 0; i < all.Length; i++)
            {
                learnt[i] *= free / total;
            }
        }

        return learnt;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(float[] first, float[] second)
    {
        Vector<float> sum = Vector<float>.Zero;
        for (int i = 0; i < first.Length; i += Vector<float>.Count)
        {
            sum += new Vector<float>(first, i) * new Vector<float>(second, i);
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple(float[] sum, float[] term, float multiple)
    {
        for (int i = 0; i < sum.Length; i += Vector<float>.Count)
        {
            (new Vector<float>(sum, i) + new Vector<float>(term, i) * multiple).CopyTo(sum, i);
        }
    }
}
