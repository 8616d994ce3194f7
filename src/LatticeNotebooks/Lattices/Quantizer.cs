using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// A lattice prepared once for many closest points in double precision: a strongly reduced basis and its tree.
/// It is immutable; each thread searches with a <see cref="Searcher"/> of its own.
/// </summary>
internal sealed class Quantizer
{
    private readonly Tree _tree;
    private readonly double[] _basis;
    private readonly double[] _toOffsets;

    /// <summary>Prepares a basis of independent columns.</summary>
    public Quantizer(Matrix<double> generator)
        : this(generator, BasisChange.Bkz(generator))
    {
    }

    /// <summary>Prepares the basis generator·transform as it is.</summary>
    public Quantizer(Matrix<double> generator, Matrix<double> transform)
    {
        Transform = transform;
        Basis = generator * Transform;
        (Matrix<double> rotation, Matrix<double> factor) = Triangular.Decompose(Basis);
        _tree = Tree.Of(factor);
        _basis = Basis.ToColumnMajorArray();
        _toOffsets = rotation.Transpose().MapIndexed((row, _, entry) => entry / factor[row, row]).ToColumnMajorArray();
    }

    /// <summary>The reduced basis.</summary>
    public Matrix<double> Basis { get; }

    /// <summary>The integer matrix with Basis = generator·Transform.</summary>
    public Matrix<double> Transform { get; }

    /// <summary>The natural logarithm of the volume.</summary>
    public double LogVolume => _tree.LogVolume();

    /// <summary>No point of a quantizer's cell has more energy: Babai's bound on the squared covering radius.</summary>
    public double MostEnergy => _tree.Weights.Sum() / 4;

    /// <summary>A searcher for exact closest points, or one that keeps so many paths at each level.</summary>
    public Searcher CreateSearcher(int? paths = null) => new(this, paths);

    /// <summary>One thread's working memory. Coefficients are in the reduced basis.</summary>
    internal sealed class Searcher(Quantizer quantizer, int? paths)
    {
        private readonly KBestSearch? _kBest = paths is int count ? new(quantizer._tree, count) : null;
        private readonly double[] _coefficients = new double[quantizer._tree.Size];
        private readonly double[] _coordinates = new double[quantizer._tree.Size];

        /// <summary>A private copy of the tree, aimed by the latest search.</summary>
        public Tree Tree { get; } = quantizer._tree.Block(0, quantizer._tree.Size);

        public Enumerator Enumerator { get; } = new(quantizer._tree.Size);

        /// <summary>Aims the tree at a point of space.</summary>
        public void AimAt(ReadOnlySpan<double> target) => Dense.Multiply(quantizer._toOffsets, target, Tree.Offsets);

        /// <summary>Quantizes the point that the tree is aimed at, and returns the squared distance.</summary>
        public double Search() => _kBest?.Nearest(Tree, _coefficients) ?? Enumerator.Closest(Tree, _coefficients);

        /// <summary>The coefficients of the closest point found, valid until the next search.</summary>
        public ReadOnlySpan<double> Closest(ReadOnlySpan<double> target)
        {
            AimAt(target);
            Search();
            return _coefficients;
        }

        /// <summary>The coefficients of a shortest nonzero vector, valid until the next search.</summary>
        public ReadOnlySpan<double> Shortest()
        {
            Tree.Offsets.Clear();
            Enumerator.Shortest(Tree, _coefficients);
            return _coefficients;
        }

        /// <summary>The point of space that has these coefficients.</summary>
        public void ToSpace(ReadOnlySpan<double> coefficients, Span<double> point) => Dense.Multiply(quantizer._basis, coefficients, point);

        /// <summary>Aims the tree at a point uniform on the basis's parallelepiped.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AimAtRandom(ref RandomStream random)
        {
            for (int i = 0; i < _coordinates.Length; i++)
            {
                _coordinates[i] = random.NextUniform();
            }

            Tree.AimAt(_coordinates);
        }

        /// <summary>
        /// Draws a point uniform on the quantizer's cell, by folding one that is uniform on the parallelepiped.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void DrawFromCell(ref RandomStream random, Span<double> point)
        {
            AimAtRandom(ref random);
            Search();
            Dense.AddMultiple(_coordinates, _coefficients, -1);
            ToSpace(_coordinates, point);
        }
    }
}
