using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LatticeNotebooks;

/// <summary>
/// The frames in which a listed difference Δ causes an error, as in Chernoff's bound with parameter s. The rows of H
/// have covariance A⁻¹ for A = I + s(1 − s)ρ·ΔΔᴴ, and the noise has the mean μ = s√ρ·HΔ. The density over the true one
/// is then det(A)^N·exp(2·Re⟨W, μ⟩ − |μ|²/s). An exact search errs as at s = 1/2. A bias forgives a wrong path some
/// distance, so that stronger channels and longer differences fail with less noise, as at a smaller s.
/// A tilted frame counts only if the decision is off by its own Δ. So an error's weight needs that one density, and
/// the list can be long. A tilt is numbered 2i for difference i, and 2i + 1 for its opposite.
/// </summary>
internal sealed class Tilts
{
    /// <summary>A page of equally weak differences is drawn first, and then the one that suits the signal.</summary>
    private const int PageSize = 32;

    /// <summary>Below 1, this favours the lesser differences, whose bounds are the less sure.</summary>
    private const double Flattening = 0.8;

    /// <summary>Beyond this a Gram matrix would lose too many digits.</summary>
    private const double LargestGain = 1e10;

    private readonly WeakDifferences _differences;
    private readonly Modes _modes;
    private readonly double _s, _gain;
    private readonly int _firstStratum;
    private readonly int[] _ranked, _rankOf;
    private readonly double[] _cumulative, _pageShares;
    private readonly Vector<float>[] _pages;

    /// <param name="differences">The list.</param>
    /// <param name="scale">The lattice in use over that of the list.</param>
    /// <param name="modes">The channel.</param>
    /// <param name="rho">ρ.</param>
    /// <param name="weighsEnergy">Whether a wrong codeword is the less likely the more energy it has.</param>
    /// <param name="s">Chernoff's parameter.</param>
    /// <param name="firstStratum">The strata of a proposal's tilts are numbered through.</param>
    public Tilts(
        WeakDifferences differences, double scale, Modes modes, double rho, bool weighsEnergy, double s,
        int firstStratum)
    {
        double spread = s * (1 - s) * scale * scale;
        (_differences, _modes, _s, _firstStratum) = (differences, modes, s, firstStratum);
        _gain = Math.Min(rho * spread, LargestGain);
        double[][] signals = differences.Signals;
        double pull = weighsEnergy ? Flattening : 0;
        var (energies, costs) = (new double[signals.Length], new double[signals.Length]);
        (_ranked, _rankOf) = (new int[signals.Length], new int[signals.Length]);
        for (int i = 0; i < signals.Length; i++)
        {
            double fading = modes.ReceiveAntennas * LogDeterminant(signals[i], modes.TransmitAntennas, _gain);
            (energies[i], _ranked[i]) = (pull * spread * Dense.Dot(signals[i], signals[i]), i);
            costs[i] = Flattening * fading + energies[i];
        }

        Array.Sort(costs, _ranked);
        int pages = (signals.Length + PageSize - 1) / PageSize, width = signals[0].Length + 1;
        (Strata, _pageShares, _cumulative) = (StratumOf(pages - 1) + 1, new double[pages], new double[pages]);
        _pages = new Vector<float>[pages * width * PageSize / Vector<float>.Count];
        Span<float> flat = MemoryMarshal.Cast<Vector<float>, float>(_pages.AsSpan());
        for (int rank = 0; rank < signals.Length; rank++)
        {
            // A page has a row of log-odds, and then a row of slopes for each entry of the signal.
            (int page, int i) = (rank / PageSize, _ranked[rank]);
            _rankOf[i] = rank;
            _pageShares[page] += Math.Exp(Math.Max(costs[FirstPage(StratumOf(page)) * PageSize] - costs[rank], -30));
            Span<float> column = flat[(page * width * PageSize + rank % PageSize)..];
            column[0] = (float)Math.Max(costs[page * PageSize] - costs[rank] - energies[i] * s / (1 - s), -30);
            for (int entry = 1; entry < width; entry++)
            {
                column[entry * PageSize] = (float)(2 * s * pull * scale * signals[i][entry - 1]);
            }
        }

        for (int stratum = 0; stratum < Strata; stratum++)
        {
            (int first, int end) = (FirstPage(stratum), Math.Min(FirstPage(stratum + 1), pages));
            double total = _pageShares[first..end].Sum(), reached = stratum;
            for (int page = first; page < end; page++)
            {
                _cumulative[page] = reached += _pageShares[page] /= total;
            }
        }
    }

    /// <summary>The first page, the next 3, the next 12, and so on: groups whose shares the pilot learns.</summary>
    public int Strata { get; }

    /// <summary>ln det A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LogDeterminant(ReadOnlySpan<double> difference, int antennas, double gain) =>
        Math.Log(Factorise(difference, antennas, gain, stackalloc Complex[antennas * antennas]));

    /// <summary>Adds a multiple of H·Δ to a matrix that is stored row after row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddFaded(
        ReadOnlySpan<Complex> channel, ReadOnlySpan<double> difference, int antennas, double multiple,
        Span<Complex> sum)
    {
        for (int row = 0, at = 0; row < channel.Length; row += antennas)
        {
            for (int use = 0; use < difference.Length; use += 2 * antennas)
            {
                Complex entry = 0;
                for (int i = 0; i < antennas; i++)
                {
                    entry += channel[row + i] * new Complex(difference[use + i], difference[use + antennas + i]);
                }

                sum[at++] += entry * multiple;
            }
        }
    }

    /// <summary>
    /// Draws a tilt of a stratum and its channel, turns true noise into its noise, and returns its number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Draw(
        int stratum, ref RandomStream random, ReadOnlySpan<double> signal, Span<Complex> channel, Span<Complex> noise)
    {
        stratum -= _firstStratum;
        int found = _cumulative.AsSpan().BinarySearch(stratum + random.NextUniform());
        int antennas = _modes.TransmitAntennas;
        int page = Math.Clamp(
            found < 0 ? ~found : found, FirstPage(stratum), Math.Min(FirstPage(stratum + 1), _cumulative.Length) - 1);
        Span<float> odds = stackalloc float[2 * PageSize];
        double left = random.NextUniform() * Odds(page, signal, odds);
        int choice = 0;
        while (choice < odds.Length && (left -= odds[choice]) >= 0)
        {
            choice++;
        }

        choice %= odds.Length;
        int tilt = 2 * _ranked[page * PageSize + choice % PageSize] + choice / PageSize;
        double[] difference = _differences.Signals[tilt / 2];
        Span<Complex> factor = stackalloc Complex[antennas * antennas];
        Factorise(difference, antennas, _gain, factor);
        _modes.DrawTrue(ref random, channel);
        for (int mode = 0; mode < _modes.Count; mode++)
        {
            Span<Complex> row = _modes.Row(channel, mode);
            for (int j = 0; j < antennas; j++)
            {
                for (int i = 0; i < j; i++)
                {
                    row[j] -= row[i] * factor[i * antennas + j];
                }

                row[j] /= factor[j * antennas + j].Real;
            }
        }

        _modes.Orthogonalise(channel);
        AddFaded(channel, difference, antennas, Amplitude(tilt), noise);
        return tilt;
    }

    /// <summary>A tilt's stratum, and the logarithm of its chance there times its density over the true one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Stratum, double LogRatio) At(
        int tilt, ReadOnlySpan<double> signal, ReadOnlySpan<Complex> channel, ReadOnlySpan<Complex> noise)
    {
        (int page, int place) = Math.DivRem(_rankOf[tilt / 2], PageSize);
        Span<float> odds = stackalloc float[2 * PageSize];
        double total = Odds(page, signal, odds), chance = _pageShares[page] * odds[tilt % 2 * PageSize + place] / total;
        double[] difference = _differences.Signals[tilt / 2];
        Span<Complex> mean = stackalloc Complex[noise.Length];
        AddFaded(channel, difference, _modes.TransmitAntennas, Amplitude(tilt), mean);
        double along = Dense.Dot(MemoryMarshal.Cast<Complex, double>(noise), MemoryMarshal.Cast<Complex, double>(mean));
        double fading = _modes.ReceiveAntennas * LogDeterminant(difference, _modes.TransmitAntennas, _gain);
        return (_firstStratum + StratumOf(page), Math.Log(chance) + fading + 2 * along - Dense.Energy(mean) / _s);
    }

    private static int StratumOf(int page) => page == 0 ? 0 : BitOperations.Log2((uint)page) / 2 + 1;

    private static int FirstPage(int stratum) => stratum == 0 ? 0 : 1 << (2 * stratum - 2);

    /// <summary>
    /// Writes the upper triangular R of A = R·Rᴴ, by Cholesky's method from the last row. Returns det A.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Factorise(ReadOnlySpan<double> difference, int size, double gain, Span<Complex> matrix)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                Complex sum = 0;
                for (int use = 0; use < difference.Length; use += 2 * size)
                {
                    sum += new Complex(difference[use + i], difference[use + size + i])
                        * new Complex(difference[use + j], -difference[use + size + j]);
                }

                matrix[i * size + j] = sum * gain;
            }
        }

        double determinant = 1;
        for (int k = size - 1; k >= 0; k--)
        {
            double pivot = 1 + Math.Max(matrix[k * size + k].Real, 0), root = Math.Sqrt(pivot);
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

    private double Amplitude(int tilt) => (tilt % 2 == 0 ? 1 : -1) * Math.Sqrt(_gain * _s / (1 - _s));

    /// <summary>
    /// The odds of a page's differences and then of their opposites, which fall with |x + Δ|². Returns the sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Odds(int page, ReadOnlySpan<double> signal, Span<float> odds)
    {
        int vectors = PageSize / Vector<float>.Count;
        ReadOnlySpan<Vector<float>> rows = _pages.AsSpan(page * (signal.Length + 1) * vectors);
        Vector<float> total = Vector<float>.Zero, most = new(20);
        for (int v = 0; v < vectors; v++)
        {
            Vector<float> overlap = Vector<float>.Zero;
            for (int entry = 0; entry < signal.Length; entry++)
            {
                overlap += rows[(entry + 1) * vectors + v] * (float)signal[entry];
            }

            // The last page has empty places.
            var rank = Vector.CreateSequence(page * PageSize + v * Vector<float>.Count, 1);
            Vector<float> isListed = Vector.AsVectorSingle(Vector.LessThan(rank, new Vector<int>(_ranked.Length)));
            overlap = Vector.ClampNative(overlap, -most, most);
            Vector<float> along = ExponentialSum.Exp(rows[v] - overlap) & isListed;
            Vector<float> against = ExponentialSum.Exp(rows[v] + overlap) & isListed;
            along.CopyTo(odds[(v * Vector<float>.Count)..]);
            against.CopyTo(odds[(PageSize + v * Vector<float>.Count)..]);
            total += along + against;
        }

        return Vector.Sum(total);
    }
}
