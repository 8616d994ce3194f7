using System.Numerics;

namespace LatticeNotebooks;

/// <summary>
/// The Rayleigh law times exp(−|HΔ|²), normalised: the channels that hide one M×T matrix Δ, as in Chernoff's bound.
/// Its rows have covariance A⁻¹ for A = I + ΔΔᴴ, and its density over the true one is det(A)^N·exp(−|HΔ|²).
/// </summary>
internal sealed class Tilt
{
    private readonly Complex[] _factor;

    /// <param name="difference">Δ as a real vector, in the order of a codeword.</param>
    /// <param name="antennas">M.</param>
    /// <param name="gain">A factor on |HΔ|².</param>
    public Tilt(ReadOnlySpan<double> difference, int antennas, double gain)
    {
        _factor = new Complex[antennas * antennas];
        Gram(difference, antennas, gain, _factor);
        Slopes = [.. Enumerable.Range(0, _factor.Length).Select(at => (Math.DivRem(at, antennas) switch
        {
            var (i, j) when i == j => -_factor[at].Real,
            var (i, j) when i < j => -2 * _factor[at].Real,
            var (i, j) => 2 * _factor[j * antennas + i].Imaginary,
        }))];
        LogDeterminant = Math.Log(Factorise(_factor, antennas));
    }

    /// <summary>ln det A.</summary>
    public double LogDeterminant { get; }

    /// <summary>−|HΔ|² is the dot product of these with <see cref="Features"/>.</summary>
    public double[] Slopes { get; }

    /// <summary>det A, without allocating.</summary>
    public static double Determinant(ReadOnlySpan<double> difference, int antennas, double gain)
    {
        Span<Complex> matrix = stackalloc Complex[antennas * antennas];
        Gram(difference, antennas, gain, matrix);
        return Factorise(matrix, antennas);
    }

    /// <summary>Σ hᵢ·h̄ⱼ over the rows h of a channel: real parts on and above the diagonal, and imaginary parts mirrored below it.</summary>
    public static void Features(ReadOnlySpan<Complex> channel, int antennas, Span<double> features)
    {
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
