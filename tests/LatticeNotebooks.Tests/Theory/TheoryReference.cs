using System.Numerics;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks.Tests;

/// <summary>Values from a generic LP solver and from quadrature, and seeded random inputs for the theory.</summary>
internal static class TheoryReference
{
    private static readonly JsonElement Root = JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", "theory.json")));

    public static JsonElement Section(string name) => Root.GetProperty(name);

    public static double Number(this JsonElement row, string name) => row.GetProperty(name).GetDouble();

    public static int Whole(this JsonElement row, string name) => row.GetProperty(name).GetInt32();

    public static BiasProfile Profile(this JsonElement row) => new(row.GetProperty("zeta").EnumerateArray().Select(z => z.GetDouble()));

    public static Matrix<Complex> RandomChannel(Random random, int receive, int transmit) =>
        Matrix<Complex>.Build.Dense(receive, transmit, (_, _) => new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)) / Math.Sqrt(2));

    /// <summary>Valid weights, some of them zero, with a sum of M about half the time.</summary>
    public static double[] RandomZeta(Random random, int transmit)
    {
        double[] raw = [.. Enumerable.Range(0, transmit).Select(i => i > 0 && random.Next(4) == 0 ? 0 : 0.05 + random.NextDouble()).OrderDescending()];
        double scale = transmit / raw.Sum() * Math.Min(1, 0.1 + 2 * random.NextDouble());
        return [.. raw.Select(w => w * scale)];
    }
}
