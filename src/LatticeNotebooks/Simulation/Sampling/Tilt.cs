using System.Numerics;

namespace LatticeNotebooks;

/// <summary>
/// The frames in which one difference of codewords Δ causes an error, as in Chernoff's bound. With D = √gain·Δ, the rows of H have
/// covariance A⁻¹ for A = I + DDᴴ, and the noise has mean H·D. The density over the true one is det(A)^N·exp(2·Re⟨W, HD⟩ − 2·|HD|²).
/// </summary>
internal sealed class Tilt
{
    private readonly Complex[] _factor;
    private readonly double[] _difference;
    private readonly int _antennas;

    /// <param name="difference">Δ as a real vector, in the order of a codeword.</param>
    /// <param name="antennas">M.</param>
    /// <param name="gain">At ρ/4 the mean of the noise lies halfway to the wrong codeword.</param>
    public Tilt(ReadOnlySpan<double> difference, int antennas, double gain)
    {
        (_antennas, _factor) = (antennas, new Complex[antennas * antennas]);
        _difference = [.. difference.ToArray().Select(entry => entry * Math.Sqrt(gain))];
        Gram(difference, antennas, gain, _factor);
        IEnumerable<double> channelSlopes = Enumerable.Range(0, _factor.Length).Select(at => Math.DivRem(at, antennas) switch
        {
            var (i, j) when i == j => -_factor[at].Real,
            var (i, j) when i < j => -2 * _factor[at].Real,
            var (i, j) => 2 * _factor[j * antennas + i].Imaginary,
        });
        Slopes = [.. channelSlopes.Concat(_difference).Select(slope => 2 * slope)];
        LogDeterminant = Math.Log(Factorise(_factor, antennas));
    }

    /// <summary>ln det A.</summary>
    public double LogDeterminant { get; }

    /// <summary>The density's exponent is the dot product of these with <see cref="Features"/>.</summary>
    public double[] Slopes { get; }

    /// <summary>det A, without allocating.</summary>
    public static double Determinant(ReadOnlySpan<double> difference, int antennas, double gain)
    {
        Span<Complex> matrix = stackalloc Complex[antennas * antennas];
        Gram(difference, antennas, gain, matrix);
        return Factorise(matrix, antennas);
    }

    /// <summary>
    /// Σ hᵢ·h̄ⱼ over the rows h of the channel, with real parts on and above the diagonal and imaginary parts mirrored below it,
    /// and then HᴴW in the order of a codeword.
    /// </summary>
    public static void Features(ReadOnlySpan<Complex> channel, ReadOnlySpan<Complex> noise, int antennas, Span<double> features)
    {
        int rows = channel.Length / antennas, length = noise.Length / rows;
        for (int i = 0; i < antennas; i++)
        {
            for (int j = i; j < antennas; j++)
            {
                Complex sum = 0;
                for (int row = 0; row < channel.Length; row += antennas)
                {
                    sum += channel[row + i] * Complex.Conjugate(channel[row + j]);
                }

                features[j * antennas + i] = sum.Imaginary;
                features[i * antennas + j] = sum.Real;
            }

            for (int use = 0, at = antennas * antennas + i; use < length; use++, at += 2 * antennas)
            {
                Complex sum = 0;
                for (int row = 0; row < rows; row++)
                {
                    sum += Complex.Conjugate(channel[row * antennas + i]) * noise[row * length + use];
                }

                (features[at], features[at + antennas]) = (sum.Real, sum.Imaginary);
            }
        }
    }

    /// <summary>Multiplies a row by R⁻¹, where A = R·Rᴴ with R upper triangular.</summary>
    public void Apply(Span<Complex> row)
    {
        for (int j = 0; j < row.Length; j++)
        {
            for (int i = 0; i < j; i++)
            {
                row[j] -= row[i] * _factor[i * row.Length + j];
            }

            row[j] /= _factor[j * row.Length + j].Real;
        }
    }

    /// <summary>Adds H·D to the noise.</summary>
    public void Shift(ReadOnlySpan<Complex> channel, Span<Complex> noise)
    {
        int length = _difference.Length / (2 * _antennas);
        for (int at = 0; at < noise.Length; at++)
        {
            (int row, int use) = Math.DivRem(at, length);
            for (int i = 0, entry = 2 * _antennas * use; i < _antennas; i++, entry++)
            {
                noise[at] += channel[row * _antennas + i] * new Complex(_difference[entry], _difference[entry + _antennas]);
            }
        }
    }

    /// <summary>The upper triangle of gain·ΔΔᴴ.</summary>
    private static void Gram(ReadOnlySpan<double> difference, int antennas, double gain, Span<Complex> gram)
    {
        for (int i = 0; i < antennas; i++)
        {
            for (int j = i; j < antennas; j++)
            {
                Complex sum = 0;
                for (int use = 0; use < difference.Length; use += 2 * antennas)
                {
                    sum += new Complex(difference[use + i], difference[use + antennas + i]) * new Complex(difference[use + j], -difference[use + antennas + j]);
                }

                gram[i * antennas + j] = sum * gain;
            }
        }
    }

    /// <summary>Replaces the upper triangle of A − I by R, by Cholesky's method from the last row, and returns det A.</summary>
    private static double Factorise(Span<Complex> matrix, int size)
    {
        double determinant = 1;
        for (int k = size - 1; k >= 0; k--)
        {
            double pivot = 1 + matrix[k * size + k].Real, root = Math.Sqrt(pivot);
            determinant *= pivot;
            matrix[k * size + k] = root;
            for (int i = k - 1; i >= 0; i--)
            {
                matrix[i * size + k] /= root;
                for (int j = i; j < k; j++)
                {
                    matrix[i * size + j] -= matrix[i * size + k] * Complex.Conjugate(matrix[j * size + k]);
                }
            }
        }

        return determinant;
    }
}
