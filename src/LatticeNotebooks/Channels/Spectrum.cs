using System.Numerics;

namespace LatticeNotebooks;

/// <summary>Eigenvalues of HᴴH once a frame, without allocating.</summary>
internal static class Spectrum
{
    private const int MostSweeps = 40;

    /// <summary>
    /// One-sided Jacobi: rotates H's rows until they are orthogonal, which destroys H. Unlike a method that forms HᴴH,
    /// it finds the tiny eigenvalue of a deep fade to full relative precision.
    /// </summary>
    /// <param name="channel">H, row after row.</param>
    /// <param name="ascending">Receives the M eigenvalues.</param>
    public static void Eigenvalues(Span<Complex> channel, Span<double> ascending)
    {
        int columns = ascending.Length, rows = channel.Length / columns;

        // Work on whichever of the rows and the columns are fewer.
        (int count, int length, int between, int along) = rows <= columns ? (rows, columns, columns, 1) : (columns, rows, 1, columns);
        bool rotated = true;
        for (int sweep = 0; sweep < MostSweeps && rotated; sweep++)
        {
            rotated = false;
            for (int first = 0; first < count; first++)
            {
                for (int second = first + 1; second < count; second++)
                {
                    rotated |= Orthogonalise(channel[(first * between)..], channel[(second * between)..], length, along);
                }
            }
        }

        ascending.Clear();
        for (int i = 0; i < count; i++)
        {
            ascending[i] = Inner(channel[(i * between)..], channel[(i * between)..], length, along).Real;
        }

        ascending.Sort();
    }

    private static bool Orthogonalise(Span<Complex> first, Span<Complex> second, int length, int stride)
    {
        double a = Inner(first, first, length, stride).Real, b = Inner(second, second, length, stride).Real;
        Complex cross = Inner(first, second, length, stride);
        double squared = cross.Real * cross.Real + cross.Imaginary * cross.Imaginary;
        if (squared <= 1e-26 * a * b)
        {
            return false;
        }

        double size = Math.Sqrt(squared), ratio = (b - a) / (2 * size);
        double tangent = Math.CopySign(1, ratio) / (Math.Abs(ratio) + Math.Sqrt(1 + ratio * ratio)), cosine = 1 / Math.Sqrt(1 + tangent * tangent);
        Complex sine = cross * (tangent * cosine / size);
        for (int i = 0; i < length * stride; i += stride)
        {
            (first[i], second[i]) = (cosine * first[i] - Complex.Conjugate(sine) * second[i], sine * first[i] + cosine * second[i]);
        }

        return true;
    }

    private static Complex Inner(ReadOnlySpan<Complex> first, ReadOnlySpan<Complex> second, int length, int stride)
    {
        Complex sum = 0;
        for (int i = 0; i < length * stride; i += stride)
        {
            sum += Complex.Conjugate(first[i]) * second[i];
        }

        return sum;
    }
}
