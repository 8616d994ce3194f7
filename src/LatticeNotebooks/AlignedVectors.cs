using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LatticeNotebooks;

/// <summary>Vectors that never straddle two cache lines, as half of those in an ordinary array do.</summary>
internal readonly struct AlignedVectors
{
    /// <summary>
    /// Every thread's pinned arrays lie side by side. Without a gap, one core's prefetcher takes the next core's lines.
    /// </summary>
    private const int Page = 4096;

    private readonly byte[] _memory;
    private readonly int _start, _bytes;

    public AlignedVectors(int count)
    {
        _bytes = count * Vector<byte>.Count;
        _memory = GC.AllocateArray<byte>(_bytes + 3 * Page, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) & (Page - 1));
    }

    public Span<Vector<double>> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<byte, Vector<double>>(_memory.AsSpan(_start, _bytes));
    }
}
