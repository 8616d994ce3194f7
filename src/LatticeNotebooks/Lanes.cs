using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LatticeNotebooks;

/// <summary>
/// Arrays of vectors that hold one frame in each lane. A complex number is two vectors: real parts, then imaginary.
/// </summary>
internal static class Lanes
{
    public static int Count => Vector<double>.Count;

    /// <summary>One lane of an array, as every <see cref="Count"/>-th element of the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Of(Span<Vector<double>> vectors, int lane) =>
        vectors.IsEmpty ? [] : MemoryMarshal.Cast<Vector<double>, double>(vectors)[lane..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Span<Vector<double>> vectors, int lane, ReadOnlySpan<double> values)
    {
        ref double first = ref First(vectors[..values.Length], lane);
        for (int i = 0; i < values.Length; i++)
        {
            Unsafe.Add(ref first, (nint)i * Count) = values[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Span<Vector<double>> vectors, int lane, ReadOnlySpan<Complex> values) =>
        Set(vectors, lane, MemoryMarshal.Cast<Complex, double>(values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Get(Span<Vector<double>> vectors, int lane, Span<double> values, double scale = 1)
    {
        ref double first = ref First(vectors[..values.Length], lane);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Unsafe.Add(ref first, (nint)i * Count) * scale;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Get(Span<Vector<double>> vectors, int lane, Span<Complex> values, double scale = 1) =>
        Get(vectors, lane, MemoryMarshal.Cast<Complex, double>(values), scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double First(Span<Vector<double>> vectors, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<double>, double>(ref MemoryMarshal.GetReference(vectors)), lane % Count);
}
