using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>All integer combinations of a generator's columns. Immutable, and safe to share between threads.</summary>
public sealed class Lattice
{
    private readonly Matrix<double> _generator;
    private readonly Lazy<Quantizer> _quantizer;
    private Quantizer.Searcher? _idleSearcher;

    /// <summary>The lattice whose basis vectors are the columns of <paramref name="generator"/>.</summary>
    public Lattice(Matrix<double> generator)
    {
        ArgumentNullException.ThrowIfNull(generator);
        Require.That(generator.ColumnCount >= 1 && generator.ColumnCount <= Limits.Dimension, nameof(generator),
            $"must have from 1 to {Limits.Dimension} basis vectors, but has {generator.ColumnCount}.");
        Require.That(generator.ForAll(double.IsFinite), nameof(generator), $"must hold only finite numbers.");
        int dependent = Triangular.FirstDependentColumn(generator);
        Require.That(dependent < 0, nameof(generator),
            $"is singular: its basis vectors must be independent, but vector {dependent + 1} is a combination of those before it.");
        _generator = Matrix<double>.Build.DenseOfMatrix(generator);
        _quantizer = new(() => new Quantizer(_generator));
    }

    /// <summary>A copy of the generator, as it was given.</summary>
    public Matrix<double> Generator => _generator.Clone();

    /// <summary>The number of basis vectors, m.</summary>
    public int Dimension => _generator.ColumnCount;

    /// <summary>The volume of the Voronoi cell.</summary>
    public double Volume => Math.Exp(Quantizer.LogVolume);

    /// <summary>Half the minimum distance, r_pack.</summary>
    public double PackingRadius => ShortestVector().L2Norm() / 2;

    /// <summary>The radius of a ball with the cell's volume, r_eff.</summary>
    public double EffectiveRadius => EffectiveRadiusOf(Quantizer.LogVolume, Dimension);

    internal Quantizer Quantizer => _quantizer.Value;

    /// <summary>The same lattice with an LLL-reduced generator.</summary>
    /// <param name="delta">Lovász's constant δ; nearer to 1 reduces more.</param>
    public Lattice Reduced(double delta = 0.99) => new(_generator * Quantizer.LllTransform(_generator, Require.InRange(delta, 0.26, 0.9999)));

    /// <summary>The exact closest lattice point to a target.</summary>
    public Vector<double> ClosestPoint(Vector<double> target)
    {
        if (target.Count != _generator.RowCount)
        {
            throw Require.Violation(nameof(target), $"must have {_generator.RowCount} coordinates, but has {target.Count}.");
        }

        Quantizer.Searcher searcher = Interlocked.Exchange(ref _idleSearcher, null) ?? Quantizer.CreateSearcher();
        var point = new double[target.Count];
        searcher.ToSpace(searcher.Closest(target.AsArray() ?? target.ToArray()), point);
        _idleSearcher = searcher;
        return Vector<double>.Build.Dense(point);
    }

    /// <summary>An exact shortest nonzero vector.</summary>
    public Vector<double> ShortestVector()
    {
        Quantizer.Searcher searcher = Quantizer.CreateSearcher();
        var point = new double[_generator.RowCount];
        searcher.ToSpace(searcher.Shortest(), point);
        return Vector<double>.Build.Dense(point);
    }

    /// <summary>The mean energy per dimension of a point uniform on the Voronoi cell, σ², by sampling.</summary>
    /// <param name="precision">The relative standard error to aim for.</param>
    /// <param name="seed">Chooses the samples.</param>
    public Estimate SecondMoment(double precision = 1e-3, long seed = 1) =>
        SecondMomentSampler.Estimate(Quantizer, Require.InRange(precision, 1e-5, 1), seed);

    internal static double EffectiveRadiusOf(double logVolume, int dimension) =>
        Math.Exp((logVolume + SpecialFunctions.GammaLn(dimension / 2.0 + 1)) / dimension) / Math.Sqrt(Math.PI);
}
