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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(ref RandomStream random)
    {
        ulong bits = random.NextBits();
        int layer = (int)(bits & (Layers - 1));
        double x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Widths[layer];
        return Math.Abs(x) < Widths[layer + 1] ? x : DrawAtEdge(ref random, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawAtEdge(ref RandomStream random, int layer, double x)
    {
        if (layer == 0)
        {
            return Math.CopySign(DrawTail(ref random), x);
        }

        double height = double.Lerp(Density(Widths[layer]), Density(Widths[layer + 1]), random.NextUniform());
        return height < Density(x) ? x : Draw(ref random);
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
