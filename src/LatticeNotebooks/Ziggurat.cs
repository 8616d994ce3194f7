using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>Marsaglia and Tsang's exact Gaussian sampler, with 256 layers of equal area under exp(−x²).</summary>
internal static class Ziggurat
{
    private const int Layers = 256;

    // The published constants are for exp(−x²/2); dividing by √2 gives variance 1/2.
    private const double TailStart = 3.6541528853610088 / 1.4142135623730951;
    private const double LayerArea = 0.00492867323399 / 1.4142135623730951;

    private static readonly double[] Widths = LayerWidths();
    private static readonly double[] Heights = Array.ConvertAll(Widths, Density);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(ref RandomStream random, Span<double> values)
    {
        // Nothing takes the copy's address, so it stays in registers.
        RandomStream stream = random;
        ReadOnlySpan<double> widths = Widths.AsSpan(0, Layers + 1);
        for (int i = 0; i < values.Length; i++)
        {
            ulong bits = stream.NextBits();
            int layer = (int)bits & (Layers - 1);
            double x = values[i] = ((long)bits >> 11) * (1.0 / (1L << 52)) * widths[layer];
            if (!(Math.Abs(x) < widths[layer + 1]))
            {
                random = stream;
                i -= Accepts(ref random, layer, ref values[i]) ? 0 : 1;
                stream = random;
            }
        }

        random = stream;
    }

    /// <summary>Tests a value at the edge of its layer. In the lowest layer it is drawn again from the tail.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static bool Accepts(ref RandomStream random, int layer, ref double x)
    {
        if (layer == 0)
        {
            x = Math.CopySign(DrawTail(ref random), x);
            return true;
        }

        return double.Lerp(Heights[layer], Heights[layer + 1], random.NextUniform()) < Density(x);
    }

    private static double DrawTail(ref RandomStream random)
    {
        while (true)
        {
            double excess = -Math.Log(1 - random.NextUniform()) / (2 * TailStart);
            if (random.NextUniform() < Density(excess))
            {
                return TailStart + excess;
            }
        }
    }

    private static double Density(double x) => Math.Exp(-x * x);

    private static double[] LayerWidths()
    {
        var widths = new double[Layers + 1];
        widths[0] = LayerArea / Density(TailStart);
        widths[1] = TailStart;
        for (int i = 2; i < Layers; i++)
        {
            widths[i] = Math.Sqrt(-Math.Log(LayerArea / widths[i - 1] + Density(widths[i - 1])));
        }

        return widths;
    }
}
