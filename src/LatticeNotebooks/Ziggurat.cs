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
    public static unsafe void Fill(ref RandomStream random, Span<double> values)
    {
        fixed (double* first = values, widths = Widths)
        {
            double* at = first, end = first + values.Length;
            while (at < end && (at = FillInside(ref random, at, end, widths, out nint layer)) < end)
            {
                at += Accepts(ref random, (int)layer, ref *at) ? 1 : 0;
            }
        }
    }

    /// <summary>Stops at a value on its layer's edge. It calls nothing, so the stream stays in registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static unsafe double* FillInside(
        ref RandomStream random, double* at, double* end, double* widths, out nint lastLayer)
    {
        RandomStream stream = random;
        nint layer;
        double x;
        do
        {
            ulong bits = stream.NextBits();
            layer = (nint)(bits & (Layers - 1));
            *at = x = ((long)bits >> 11) * (1.0 / (1L << 52)) * widths[layer];
        }
        while (Math.Abs(x) < widths[layer + 1] && ++at < end);

        (random, lastLayer) = (stream, layer);
        return at;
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
