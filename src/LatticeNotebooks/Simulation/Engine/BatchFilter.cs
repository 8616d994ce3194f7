using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// The front end of a batch. Givens rotations take [αI, −αX; √ρH, W] to [B, E] with B upper triangular, a row of H at a time.
/// E is the effective noise, self-interference included. They never square H, and need no rank: α = 0 is the naive front end.
/// </summary>
internal sealed class BatchFilter(int antennas, int length)
{
    private readonly Vector<double>[] _incoming = new Vector<double>[2 * (antennas + length)];

    /// <summary>The M rows of [B, E], each of M + T complex numbers. B's diagonal is real.</summary>
    public Vector<double>[] Rows { get; } = new Vector<double>[2 * antennas * (antennas + length)];

    /// <summary>det BᴴB, which is 2^R_LAST when α = 1.</summary>
    public Vector<double> Determinant { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Run(FrameBatch batch, double regulariser)
    {
        nint width = 2 * (antennas + length), channelWidth = 2 * antennas;
        fixed (Vector<double>* rows = Rows, incoming = _incoming, channel = batch.Channel, noise = batch.Noise, signal = batch.Signal)
        {
            for (nint i = 0; i < antennas; i++)
            {
                Vector<double>* row = rows + i * width;
                for (nint j = 2 * i + 1; j < channelWidth; j++)
                {
                    row[j] = Vector<double>.Zero;
                }

                row[2 * i] = new Vector<double>(regulariser);
                for (nint use = 0; use < length; use++)
                {
                    row[channelWidth + 2 * use] = signal[use * channelWidth + i] * -regulariser;
                    row[channelWidth + 2 * use + 1] = signal[use * channelWidth + antennas + i] * -regulariser;
                }
            }

            for (int receiver = 0; receiver < batch.Frames[0].Rows; receiver++)
            {
                for (nint j = 0; j < channelWidth; j++)
                {
                    incoming[j] = channel[receiver * channelWidth + j];
                }

                for (nint j = 0; j < 2 * length; j++)
                {
                    incoming[channelWidth + j] = noise[receiver * 2 * length + j];
                }

                for (nint i = 0; i < antennas; i++)
                {
                    Rotate(rows + i * width + 2 * i, incoming + 2 * i, width - 2 * i);
                }
            }

            Vector<double> determinant = Vector<double>.One;
            for (nint i = 0; i < antennas; i++)
            {
                determinant *= rows[i * (width + 2)] * rows[i * (width + 2)];
            }

            Determinant = determinant;
        }
    }

    /// <summary>Rotates the first entry of the incoming row into the real diagonal entry that starts the kept one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Rotate(Vector<double>* kept, Vector<double>* incoming, nint count)
    {
        Vector<double> size = Vector.SquareRoot(kept[0] * kept[0] + incoming[0] * incoming[0] + incoming[1] * incoming[1]);
        Vector<long> empty = Vector.Equals(size, Vector<double>.Zero);
        Vector<double> inverse = Vector.ConditionalSelect(empty, Vector<double>.Zero, Vector<double>.One / size);
        Vector<double> cosine = Vector.ConditionalSelect(empty, Vector<double>.One, kept[0] * inverse);
        Vector<double> sineReal = incoming[0] * inverse, sineImaginary = incoming[1] * inverse;
        kept[0] = size;
        for (nint j = 2; j < count; j += 2)
        {
            Vector<double> keptReal = kept[j], keptImaginary = kept[j + 1], real = incoming[j], imaginary = incoming[j + 1];
            kept[j] = cosine * keptReal + (sineReal * real + sineImaginary * imaginary);
            kept[j + 1] = cosine * keptImaginary + (sineReal * imaginary - sineImaginary * real);
            incoming[j] = cosine * real - (sineReal * keptReal - sineImaginary * keptImaginary);
            incoming[j + 1] = cosine * imaginary - (sineReal * keptImaginary + sineImaginary * keptReal);
        }
    }
}
