using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>What a stream's numbers are for. The values are part of every seeded result, so they never change.</summary>
internal enum Purpose
{
    Channel = 1,
    Noise = 2,
    Signal = 3,
    Construction = 4,
    SecondMoment = 5,
    Pilot = 6,
    Dither = 7,
    ChannelEstimate = 8,
}

/// <summary>
/// A xoshiro256++ stream named by seed, purpose and index. Each frame has streams of its own,
/// so it is the same whichever thread, lane, shard or resumed run draws it.
/// </summary>
internal struct RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _a, _b, _c, _d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomStream(long seed, Purpose purpose, long index)
        : this(Family(seed, purpose), index)
    {
    }

    /// <summary>One stream of a <see cref="Family"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomStream(ulong family, long index)
    {
        ulong member = Mix(family + GoldenGamma * (ulong)index);
        _a = member;
        _b = Mix(member ^ family);
        _c = Mix(member + GoldenGamma);
        _d = Mix(member - family);
    }

    /// <summary>
    /// A stream that a number of a frame names, so that it does not depend on the thread that asks for it.
    /// The last digits are left out, since they depend on the processor.
    /// </summary>
    public static RandomStream SeededBy(double number, Purpose purpose) =>
        new(BitConverter.SingleToInt32Bits((float)number), purpose, 0);

    /// <summary>What the streams of one seed and purpose share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Family(long seed, Purpose purpose) => Mix(Mix((ulong)seed + GoldenGamma) + (ulong)purpose);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong bits = BitOperations.RotateLeft(_a + _d, 23) + _a;
        ulong shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return bits;
    }

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform on 0 … count − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextBelow(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>The same for each of some values, from a copy of the stream that can stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FillBelow(int count, Span<double> values)
    {
        RandomStream stream = this;
        foreach (ref double value in values)
        {
            value = stream.NextBelow(count);
        }

        this = stream;
    }

    /// <summary>Gaussian with variance 1/2: one real part of a CN(0, 1) variable.</summary>
    public double NextGaussian()
    {
        double value = 0;
        Ziggurat.Fill(ref this, new Span<double>(ref value));
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
