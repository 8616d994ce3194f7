using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>The search trees of a batch: Householder's QR of [B·G, e] in every lane at once, left in the form of <see cref="Tree"/>.</summary>
internal sealed class BatchTrees(SpaceTimeCode code)
{
    private const int ColumnsAtOnce = 4;

    private readonly int _size = code.Dimension, _stride = code.SignalLength;

    // Spare columns of zeros let the last group of columns be a whole one.
    private readonly Vector<double>[] _columns = new Vector<double>[(code.Dimension + ColumnsAtOnce) * code.SignalLength];
    private readonly Vector<double>[] _weights = new Vector<double>[code.Dimension];

    private readonly Descent _free = new(code.Dimension), _bounded = new(code.Dimension, (code as QamCode)?.Levels);
    private Descent? _latest;

    public void Build(FrameBatch batch, BatchFilter filter, double generatorScale)
    {
        ApplyFilter(filter, generatorScale);
        Triangularise();
        AddSentPoints(batch.Point);
        _latest = null;
    }

    /// <summary>Babai's descent of the latest trees, on the whole lattice or inside the constellation.</summary>
    public Descent Descend(bool bounded)
    {
        Descent wanted = bounded ? _bounded : _free;
        if (_latest != wanted)
        {
            (_latest = wanted).Run(_columns, _stride, _weights);
        }

        return wanted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void CopyLane(int lane, Tree tree)
    {
        nint lanes = FrameBatch.Lanes, size = _size;
        fixed (Vector<double>* columns = _columns, weights = _weights)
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

    /// <summary>B is the same small triangle for each channel use, so B·G costs m²·M and not m³.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void ApplyFilter(BatchFilter filter, double generatorScale)
    {
        nint antennas = code.TransmitAntennas, length = code.Length, width = 2 * (antennas + length), block = 2 * antennas, end = _size * _stride;
        fixed (Vector<double>* rows = filter.Rows, columns = _columns)
        fixed (double* generator = code.Columns)
        {
            for (nint i = 0; i < antennas; i++)
            {
                Vector<double>* row = rows + i * width;
                Vector<double> diagonal = row[2 * i] * generatorScale;
                for (nint at = i; at < end; at += block)
                {
                    columns[at] = diagonal * generator[at];
                    columns[at + antennas] = diagonal * generator[at + antennas];
                }

                for (nint j = i + 1; j < antennas; j++)
                {
                    Vector<double> real = row[2 * j] * generatorScale, imaginary = row[2 * j + 1] * generatorScale;
                    for (nint at = 0; at < end; at += block)
                    {
                        Vector<double> a = new(generator[at + j]), b = new(generator[at + antennas + j]);
                        columns[at + i] += real * a - imaginary * b;
                        columns[at + antennas + i] += real * b + imaginary * a;
                    }
                }

                for (nint use = 0; use < length; use++)
                {
                    columns[end + use * block + i] = row[block + 2 * use];
                    columns[end + use * block + antennas + i] = row[block + 2 * use + 1];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Triangularise()
    {
        nint stride = _stride, size = _size;
        fixed (Vector<double>* columns = _columns, weights = _weights)
        {
            for (nint k = 0; k < size; k++)
            {
                Vector<double>* mirror = columns + k * stride + k;
                nint height = stride - k;
                Vector<double> energy = Vector<double>.Zero;
                for (nint i = 0; i < height; i++)
                {
                    energy = Vector.FusedMultiplyAdd(mirror[i], mirror[i], energy);
                }

                weights[k] = energy;
                Vector<double> signedLength = Vector.CopySign(Vector.SquareRoot(energy), mirror[0]);
                mirror[0] += signedLength;
                Vector<double> strength = -Vector<double>.One / (mirror[0] * signedLength), overDiagonal = strength * mirror[0];
                for (nint column = k + 1; column <= size; column += ColumnsAtOnce)
                {
                    Reflect(mirror, height, strength, overDiagonal, columns + column * stride + k, stride);
                }
            }
        }
    }

    /// <summary>Reflects four columns, and divides the row that is now final by R's diagonal entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Reflect(
        Vector<double>* mirror, nint height, Vector<double> strength, Vector<double> overDiagonal, Vector<double>* a, nint stride)
    {
        Vector<double>* b = a + stride, c = b + stride, d = c + stride;
        Vector<double> m = mirror[0], sa = m * a[0], sb = m * b[0], sc = m * c[0], sd = m * d[0];
        for (nint i = 1; i < height; i++)
        {
            m = mirror[i];
            sa = Vector.FusedMultiplyAdd(m, a[i], sa);
            sb = Vector.FusedMultiplyAdd(m, b[i], sb);
            sc = Vector.FusedMultiplyAdd(m, c[i], sc);
            sd = Vector.FusedMultiplyAdd(m, d[i], sd);
        }

        sa *= strength;
        sb *= strength;
        sc *= strength;
        sd *= strength;
        m = mirror[0];
        a[0] = Vector.FusedMultiplyAdd(m, sa, a[0]) * overDiagonal;
        b[0] = Vector.FusedMultiplyAdd(m, sb, b[0]) * overDiagonal;
        c[0] = Vector.FusedMultiplyAdd(m, sc, c[0]) * overDiagonal;
        d[0] = Vector.FusedMultiplyAdd(m, sd, d[0]) * overDiagonal;
        for (nint i = 1; i < height; i++)
        {
            m = mirror[i];
            a[i] = Vector.FusedMultiplyAdd(m, sa, a[i]);
            b[i] = Vector.FusedMultiplyAdd(m, sb, b[i]);
            c[i] = Vector.FusedMultiplyAdd(m, sc, c[i]);
            d[i] = Vector.FusedMultiplyAdd(m, sd, d[i]);
        }
    }

    /// <summary>t = R·z + Qᵀe. Adding z after the factorisation keeps a strong signal from drowning the noise in rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void AddSentPoints(Vector<double>[] points)
    {
        nint stride = _stride, size = _size;
        fixed (Vector<double>* columns = _columns, sent = points)
        {
            Vector<double>* offsets = columns + size * stride;
            for (nint row = 0; row < size; row++)
            {
                Vector<double> sum = offsets[row] + sent[row];
                for (nint column = row + 1; column < size; column++)
                {
                    sum += columns[column * stride + row] * sent[column];
                }

                offsets[row] = sum;
            }
        }
    }
}
