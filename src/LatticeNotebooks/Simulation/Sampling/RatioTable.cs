using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LatticeNotebooks;

/// <summary>Each component's density at a sighting, scaled so that the largest term is 1.</summary>
internal sealed class RatioTable(SamplerSetting setting, Component[] components)
{
    private readonly ExponentialSum _terms = new([.. components.SelectMany(component => component.Terms(setting))]);
    private readonly int[] _owners =
        [.. components.SelectMany((component, i) => component.Terms(setting).Select(_ => i))];

    private readonly int[] _ofStratum = [.. Enumerable.Range(0, setting.Strata)
        .Select(stratum => Array.FindIndex(components, component => component.Stratum == stratum))];

    public int Width { get; } = (components.Length / Vector<float>.Count + 1) * Vector<float>.Count;

    /// <summary>A row for each sighting, with its mass on the row's scale, and the largest mass 1.</summary>
    public (float[] Row, double Mass)[] Rows(Sighting[] sample)
    {
        var exponents = new Vector<float>[_terms.Vectors];
        (float[] Row, double LogMass)[] rows = [.. sample.Select(sighting => Row(sighting, exponents))];
        double most = rows.Max(row => row.LogMass);
        return [.. rows.Select(row => (row.Row, Math.Exp(row.LogMass - most)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float[], double) Row(Sighting sighting, Vector<float>[] exponents)
    {
        Footprint seen = sighting.Footprint;
        _terms.Exponents(seen.Features, exponents);
        Span<float> logs = MemoryMarshal.Cast<Vector<float>, float>(exponents.AsSpan());
        float largest = 0;
        foreach ((_, double logRatio) in seen.Tilts)
        {
            largest = Math.Max(largest, (float)logRatio);
        }

        for (int term = 0; term < _owners.Length; term++)
        {
            // With many modes, a fade fits the frame that it is centred on far better than it will fit any other.
            (int aim, Footprint? centre) = (components[_owners[term]].Aim, components[_owners[term]].Centre);
            logs[term] -= setting.Modes.Count > 2 && centre?.Features[0] == seen.Features[0]
                ? setting.Modes.Count
                : 0;
            logs[term] += aim < 0 ? 0 : aim < seen.LogAims.Length ? (float)seen.LogAims[aim]
                : float.NegativeInfinity;
            largest = float.MaxNative(largest, logs[term]);
        }

        foreach (ref Vector<float> exponent in exponents.AsSpan())
        {
            // Smaller numbers would be denormal once multiplied, and slow.
            exponent =
                ExponentialSum.Exp(Vector.MaxNative(exponent - new Vector<float>(largest), new Vector<float>(-25)));
        }

        var row = new float[Width];
        for (int term = 0; term < _owners.Length; term++)
        {
            row[_owners[term]] += logs[term];
        }

        foreach ((int stratum, double logRatio) in seen.Tilts)
        {
            row[_ofStratum[stratum]] = (float)Math.Exp(logRatio - largest);
        }

        row[components.Length] = MathF.Exp(-Math.Min(largest, 25));
        return (row, Math.Log(sighting.Mass) - largest);
    }
}
