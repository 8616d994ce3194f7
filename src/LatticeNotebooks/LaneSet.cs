using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace LatticeNotebooks;

/// <summary>The <see cref="Lanes"/> that passed a comparison, and a way to keep only those with no branch.</summary>
internal readonly struct LaneSet
{
    private readonly uint _bits;
    private readonly Vector256<int> _order;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneSet(Vector<long> passed)
    {
        _bits = Lanes.Count == 4 ? passed.AsVector256().ExtractMostSignificantBits()
            : Lanes.Count == 2 ? passed.AsVector128().ExtractMostSignificantBits()
            : (uint)passed.AsVector512().ExtractMostSignificantBits();
        if (Lanes.Count == 4 && Avx2.IsSupported)
        {
            ulong order = Unsafe.Add(ref MemoryMarshal.GetReference(Orders), _bits);
            _order = Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(order).AsByte());
        }
    }

    public nint Count => BitOperations.PopCount(_bits);

    /// <summary>For each set of four lanes, a byte for each half of its doubles, from the lowest.</summary>
    private static ReadOnlySpan<ulong> Orders =>
    [
        0, 0x0100, 0x0302, 0x03020100, 0x0504, 0x05040100, 0x05040302, 0x050403020100,
        0x0706, 0x07060100, 0x07060302, 0x070603020100, 0x07060504, 0x070605040100, 0x070605040302, 0x0706050403020100,
    ];

    /// <summary>Writes these lanes side by side. There must be room for a whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Pack(Vector<double> values, double* to)
    {
        if (Lanes.Count == 4 && Avx2.IsSupported)
        {
            Avx2.PermuteVar8x32(values.AsVector256().AsInt32(), _order).AsDouble().Store(to);
        }
        else if (Lanes.Count == 2)
        {
            (*to, to[_bits & 1]) = (values[0], values[1]);
        }
        else
        {
            for (int lane = 0; lane < Lanes.Count; to += (_bits >> lane++) & 1)
            {
                *to = values[lane];
            }
        }
    }
}
