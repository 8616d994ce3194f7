using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// The search trees of a batch: Householder's QR of [B·G, F·y + B·d] in every lane at once, left in the form of
/// <see cref="Tree"/>.
/// </summary>
/// <param name="code">The code.</param>
/// <param name="regularisesSymbols">Whether a row for each symbol pulls it towards the constellation's middle.</param>
internal sealed class BatchTrees(SpaceTimeCode code, bool regularisesSymbols)
{
    private const int ColumnsAtOnce = 3;

    private readonly int _size = code.Dimension, _stride = Height(code, regularisesSymbols);

    // Spare columns of zeros let the last group of columns be a whole one.
    private readonly AlignedVectors _columns =
        new((code.Dimension + ColumnsAtOnce) * Height(code, regularisesSymbols));

    private readonly int[] _ends = EndsOfColumns(code, regularisesSymbols);
    private readonly Vector<double>[] _weights = new Vector<double>[code.Dimension];
    private readonly Descent _free = new(code.Dimension), _bounded = new(code.Dimension, code.Constellation?.Levels);

    public Descent? Latest { get; private set; }

    public void Build(ReceivedBatch batch, BatchFilter filter)
    {
        for (int block = 0; block < batch.Blocks; block++)
        {
            ApplyFilter(batch, filter, block);
        }

        if (regularisesSymbols)
        {
            AddSymbolRows(code.Constellation!);
        }

        Triangularise();
        Latest = null;
    }

    /// <summary>The lanes where some level has no more than this share of the weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<long> SingularLanes(double share)
    {
        Vector<double> least = _weights[0], sum = Vector<double>.Zero;
        foreach (Vector<double> weight in _weights)
        {
            (least, sum) = (Vector.MinNative(least, weight), sum + weight);
        }

        // A weight of zero leaves NaN in those after it, and then the comparison fails too.
        return ~Vector.GreaterThan(least, sum * share + new Vector<double>(1e-200));
    }

    /// <summary>Babai's descent of the latest trees, on the whole lattice or inside the constellation.</summary>
    public Descent Descend(bool bounded)
    {
        Descent wanted = bounded ? _bounded : _free;
        if (Latest != wanted)
        {
            (Latest = wanted).Run(_columns.Span, _stride, _weights);
        }

        return wanted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void CopyLane(int lane, Tree tree)
    {
        nint lanes = Lanes.Count, size = _size;
        fixed (Vector<double>* columns = _columns.Span, weights = _weights)
        fixed (double* treeColumns = tree.Columns, treeWeights = tree.Weights)
        {
            for (nint column = 1; column <= size; column++)
            {
                double* from = (double*)(columns + column * _stride) + lane, to = treeColumns + column * tree.Stride;
                for (nint row = 0; row < column; row++)
                {
                    to[row] = from[row * lanes];
                }

                treeWeights[column - 1] = ((double*)(weights + column - 1))[lane];
            }
        }
    }

    private static int Height(SpaceTimeCode code, bool regularisesSymbols) =>
        code.SignalLength + (regularisesSymbols ? code.Dimension : 0);

    /// <summary>
    /// The row from which a column, and each before it, is zero on every channel. A reflection stops there.
    /// Rows go by channel use, then by antenna, then real before imaginary, so that uncoded QAM is triangular already.
    /// </summary>
    private static int[] EndsOfColumns(SpaceTimeCode code, bool regularisesSymbols)
    {
        (int antennas, int rows, var ends) = (code.TransmitAntennas, code.SignalLength, new int[code.Dimension]);
        for (int column = 0, end = 0; column < ends.Length; column++)
        {
            for (int entry = 0; entry < rows; entry++)
            {
                int row = entry / (2 * antennas) * 2 * antennas + 2 * (entry % antennas) + entry / antennas % 2;
                end = code.Columns[column * rows + entry] == 0 ? end : Math.Max(end, row + 1);
            }

            ends[column] = Math.Max(end, (regularisesSymbols ? rows : 0) + column + 1);
        }

        return ends;
    }

    /// <summary>B is the same small triangle for each channel use of a block, so B·G costs m²·M and not m³.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void ApplyFilter(ReceivedBatch batch, BatchFilter filter, int block)
    {
        nint antennas = batch.Antennas, uses = batch.Length / batch.Blocks, width = 2 * (antennas + uses);
        nint size = _size, stride = _stride, signalLength = 2 * antennas * batch.Length;
        double scale = batch.GeneratorScale;
        fixed (Vector<double>* rows = filter.Rows, columns = _columns.Span, shift = batch.Shift)
        fixed (double* generator = code.Columns)
        {
            for (nint use = 0; use < uses; use++)
            {
                nint first = (block * uses + use) * 2 * antennas;
                for (nint i = 0; i < antennas; i++)
                {
                    Vector<double>* row = rows + (block * antennas + i) * width, d = shift + first;
                    Vector<double>* start = columns + first + 2 * i, end = start + size * stride;
                    Vector<double> targetReal = row[2 * (antennas + use)] + row[2 * i] * d[i];
                    Vector<double> targetImaginary = row[2 * (antennas + use) + 1] + row[2 * i] * d[antennas + i];
                    Vector<double> diagonal = row[2 * i] * scale;
                    double* entry = generator + first + i;
                    for (Vector<double>* at = start; at < end; at += stride, entry += signalLength)
                    {
                        (at[0], at[1]) = (diagonal * entry[0], diagonal * entry[antennas]);
                    }

                    for (nint j = i + 1; j < antennas; j++)
                    {
                        Vector<double> real = row[2 * j], imaginary = row[2 * j + 1];
                        targetReal += real * d[j] - imaginary * d[antennas + j];
                        targetImaginary += real * d[antennas + j] + imaginary * d[j];
                        (real, imaginary) = (real * scale, imaginary * scale);
                        Vector<double> opposite = -imaginary;
                        entry = generator + first + j;
                        for (Vector<double>* at = start; at < end; at += stride, entry += signalLength)
                        {
                            Vector<double> a = new(entry[0]), b = new(entry[antennas]);
                            at[0] = Vector.FusedMultiplyAdd(real, a, Vector.FusedMultiplyAdd(opposite, b, at[0]));
                            at[1] = Vector.FusedMultiplyAdd(real, b, Vector.FusedMultiplyAdd(imaginary, a, at[1]));
                        }
                    }

                    (end[0], end[1]) = (targetReal, targetImaginary);
                }
            }
        }
    }

    private void AddSymbolRows(Constellation constellation)
    {
        double pull = Math.Sqrt(constellation.Penalty);
        for (int column = 0; column < _size; column++)
        {
            Span<Vector<double>> below = _columns.Span.Slice(column * _stride + code.SignalLength, _size);
            below.Clear();
            below[column] = new Vector<double>(pull);
        }

        _columns.Span.Slice(_size * _stride + code.SignalLength, _size).Fill(
            new Vector<double>(pull * constellation.Middle));
    }

    /// <summary>Reflections go in pairs, which halves the passes over the columns to their right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Triangularise()
    {
        nint stride = _stride, size = _size;
        fixed (Vector<double>* columns = _columns.Span, weights = _weights)
        {
            for (nint k = 0; k < size; k += 2)
            {
                Vector<double>* first = columns + k * stride + k, second = first + stride;
                nint height = _ends[Math.Min(k + 1, size - 1)] - k;
                Vector<double> energy = Vector<double>.Zero, along = energy;
                for (nint i = 1; i < height; i++)
                {
                    energy = Vector.FusedMultiplyAdd(first[i], first[i], energy);
                    along = Vector.FusedMultiplyAdd(first[i], second[i], along);
                }

                // The second column is reflected alone, since the second mirror is made of it.
                Vector<double> firstStrength = MakeMirror(first, energy, weights + k);
                along = Vector.FusedMultiplyAdd(first[0], second[0], along) * firstStrength;
                second[0] = Vector.FusedMultiplyAdd(first[0], along, second[0]) * (firstStrength * first[0]);
                if (k + 1 == size)
                {
                    return;
                }

                Vector<double> overlap = energy = Vector<double>.Zero;
                second[1] = Vector.FusedMultiplyAdd(first[1], along, second[1]);
                for (nint i = 2; i < height; i++)
                {
                    Vector<double> entry = second[i] = Vector.FusedMultiplyAdd(first[i], along, second[i]);
                    energy = Vector.FusedMultiplyAdd(entry, entry, energy);
                    overlap = Vector.FusedMultiplyAdd(first[i], entry, overlap);
                }

                Vector<double> secondStrength = MakeMirror(second + 1, energy, weights + k + 1);
                overlap = Vector.FusedMultiplyAdd(first[1], second[1], overlap);
                for (nint column = k + 2; column <= size; column += ColumnsAtOnce)
                {
                    Vector<double>* group = columns + column * stride + k;
                    Reflect(first, height, firstStrength, secondStrength, overlap, group, stride);
                }
            }
        }
    }

    /// <summary>
    /// Turns a column, from its diagonal entry down, into the v of its reflection I + s·v·vᵀ, and returns s.
    /// Then s·v[0] is one over R's diagonal entry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector<double> MakeMirror(
        Vector<double>* column, Vector<double> energyBelow, Vector<double>* weight)
    {
        Vector<double> top = *column, energy = *weight = Vector.FusedMultiplyAdd(top, top, energyBelow);
        Vector<double> length = Vector.SquareRoot(energy);
        *column = top + Vector.CopySign(length, top);
        return -Vector<double>.One / Vector.FusedMultiplyAdd(Vector.Abs(top), length, energy);
    }

    /// <summary>
    /// Reflects three columns in u and then in the v beside it, which starts a row lower, and divides the two rows that
    /// are now final by R's diagonal entries. The overlap is uᵀv.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Reflect(
        Vector<double>* u,
        nint height,
        Vector<double> uStrength,
        Vector<double> vStrength,
        Vector<double> overlap,
        Vector<double>* a,
        nint stride)
    {
        Vector<double>* v = u + stride, b = a + stride, c = b + stride;
        Vector<double> x = u[0], y, ua = x * a[0], ub = x * b[0], uc = x * c[0];
        Vector<double> va = Vector<double>.Zero, vb = va, vc = va;

        // The first entry of v waits for a square root, so it comes last.
        for (nint i = height - 1; i > 0; i--)
        {
            (x, y) = (u[i], v[i]);
            Gather(a[i], x, y, ref ua, ref va);
            Gather(b[i], x, y, ref ub, ref vb);
            Gather(c[i], x, y, ref uc, ref vc);
        }

        ua *= uStrength;
        ub *= uStrength;
        uc *= uStrength;
        va = Vector.FusedMultiplyAdd(ua, overlap, va) * vStrength;
        vb = Vector.FusedMultiplyAdd(ub, overlap, vb) * vStrength;
        vc = Vector.FusedMultiplyAdd(uc, overlap, vc) * vStrength;
        for (nint i = 1; i < height; i++)
        {
            (x, y) = (u[i], v[i]);
            a[i] = Vector.FusedMultiplyAdd(y, va, Vector.FusedMultiplyAdd(x, ua, a[i]));
            b[i] = Vector.FusedMultiplyAdd(y, vb, Vector.FusedMultiplyAdd(x, ub, b[i]));
            c[i] = Vector.FusedMultiplyAdd(y, vc, Vector.FusedMultiplyAdd(x, uc, c[i]));
        }

        x = u[0];
        y = x * uStrength;
        a[0] = Vector.FusedMultiplyAdd(x, ua, a[0]) * y;
        b[0] = Vector.FusedMultiplyAdd(x, ub, b[0]) * y;
        c[0] = Vector.FusedMultiplyAdd(x, uc, c[0]) * y;
        y = v[1] * vStrength;
        a[1] *= y;
        b[1] *= y;
        c[1] *= y;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(
        Vector<double> entry, Vector<double> u, Vector<double> v, ref Vector<double> alongU, ref Vector<double> alongV)
    {
        alongU = Vector.FusedMultiplyAdd(u, entry, alongU);
        alongV = Vector.FusedMultiplyAdd(v, entry, alongV);
    }
}
