using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// The codebook of a nested code: the cosets of Λs in Λc, each sent as its point in the shaping region.
/// </summary>
internal sealed class NestedCodebook(ShapingRegion region, Nesting pair) : Codebook
{
    private readonly Quantizer.Searcher _shaping = region.CreateSearcher();
    private readonly double[] _toMessage = pair.Transform.ToRowMajorArray();
    private readonly double[] _difference = new double[pair.Moduli.Length];

    // Integers below the exponent give every message alike. Larger ones than the cap would cost the search its digits.
    private readonly int _range = (int)Math.Min(pair.Exponent, LastCode.LargestNesting);

    public override Mistakes Lost => new(true);

    // With a uniform dither the signal is uniform on the cell and independent of the message (the crypto lemma).
    // So the two are drawn and the dither follows from them: one closest point a frame, where the encoder needs three.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(ref RandomStream random, Span<double> point, Span<double> signal)
    {
        _shaping.DrawFromCell(ref random, signal);
        random.FillBelow(_range, point);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Mistakes Compare(ReadOnlySpan<double> sent, ReadOnlySpan<double> decided)
    {
        decided.CopyTo(_difference);
        Dense.AddMultiple(_difference, sent, -1);
        for (int digit = 0; digit < sent.Length; digit++)
        {
            double cycles =
                Dense.Dot(_toMessage.AsSpan(digit * sent.Length, sent.Length), _difference) / pair.Moduli[digit];
            if (cycles != Math.Floor(cycles))
            {
                return Lost;
            }
        }

        return default;
    }

    public override bool Contains(ReadOnlySpan<double> point, ReadOnlySpan<double> signal)
    {
        ReadOnlySpan<double> closest = _shaping.Closest(signal);
        return Dense.Dot(closest, closest) == 0;
    }
}
