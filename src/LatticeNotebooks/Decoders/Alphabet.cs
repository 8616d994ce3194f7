using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>The integers that a level may take, in Schnorr-Euchner order: 0 … Levels − 1 for QAM, and all of them otherwise.</summary>
internal readonly struct Alphabet(int? levels)
{
    private readonly double _least = levels is null ? double.NegativeInfinity : 0;
    private readonly double _most = levels - 1 ?? double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Nearest(double centre) => double.MinNative(double.MaxNative(Math.Round(centre), _least), _most);

    /// <summary>The nearest integer outside the run from <paramref name="low"/> to <paramref name="high"/>, which grows to hold it; NaN when none is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double centre, ref double low, ref double high)
    {
        if (high < _most && (low <= _least || centre - low >= high - centre))
        {
            return ++high;
        }

        return low > _least ? --low : double.NaN;
    }
}
