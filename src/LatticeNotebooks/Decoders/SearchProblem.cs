using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace LatticeNotebooks;

/// <summary>What a receiver knows of a frame besides the triangular problem. Few decoders ask, so it is fetched on demand.</summary>
internal interface IFrameContext
{
    SpaceTimeCode Code { get; }

    Codebook Codebook { get; }

    double Rho { get; }

    FrontEnd FrontEnd { get; }

    /// <summary>The generator in use over the code's own, which differs from 1 when the rate scales with SNR.</summary>
    double GeneratorScale { get; }

    /// <summary>H row after row, in memory that the caller may overwrite.</summary>
    Span<Complex> CopyChannel();

    /// <summary>d in x = G·z − d.</summary>
    void CopyShift(Span<double> shift);

    /// <summary>The same frame through another front end.</summary>
    SearchProblem Behind(FrontEnd frontEnd);
}

/// <summary>
/// What every decoder is given: find integers z that make |t − R·z|² small, for an upper triangular R.
/// The distance is the sum over levels k of Weight(k)·(z[k] − Centre(k, z))², and a search runs from the last level to level 0.
/// A problem holds working memory, so it serves one search at a time.
/// </summary>
public sealed class SearchProblem
{
    private readonly Dictionary<Type, object> _workspaces = [];
    private object? _latestWorkspace;

    internal SearchProblem(Tree tree, IFrameContext? frame, int? levels) => (Tree, Frame, Levels) = (tree, frame, levels);

    /// <summary>The depth of the tree, m.</summary>
    public int Dimension => Tree.Size;

    /// <summary>For QAM in its own basis, each integer runs from 0 to Levels − 1. Null where the integers have no bounds.</summary>
    public int? Levels { get; }

    /// <summary>A copy of R.</summary>
    public Matrix<double> Factor => Matrix<double>.Build.Dense(Dimension, Dimension,
        (row, column) => row > column ? 0 : Math.Sqrt(Weight(row)) * (row == column ? 1 : Tree.Slope(row, column)));

    /// <summary>A copy of t.</summary>
    public RealVector Target => RealVector.Build.Dense(Dimension, row => Math.Sqrt(Weight(row)) * Tree.Offsets[row]);

    internal Tree Tree { get; }

    internal IFrameContext? Frame { get; }

    /// <summary>Whether the basis is no longer the code's own.</summary>
    internal bool IsReduced { get; init; }

    /// <summary>What the front end added to the distance for each (z − middle)² of a bounded integer.</summary>
    internal double Penalty =>
        Levels is not null && Frame!.FrontEnd == FrontEnd.MmseDfe ? Frame.Code.Constellation!.Penalty : 0;

    /// <summary>Collects the nodes while a search is traced.</summary>
    internal List<SearchStep>? Steps { get; set; }

    /// <summary>Lowers every decoder's time-out, for a trace or a pilot run.</summary>
    internal long NodeLimit { get; set; } = long.MaxValue;

    /// <summary>The problem of the lattice point closest to a target, searched in the basis as it is given.</summary>
    /// <param name="basis">Independent basis vectors as columns.</param>
    /// <param name="target">A point of the same space.</param>
    public static SearchProblem From(Matrix<double> basis, RealVector target)
    {
        Require.InRange(basis.ColumnCount, 1, Limits.Dimension, "the number of basis vectors");
        Require.That(basis.ForAll(entry => Math.Abs(entry) < 1e100), nameof(basis), $"must hold only finite numbers below 1e100.");
        Require.That(Triangular.FirstDependentColumn(basis) < 0, nameof(basis), $"is singular: its columns must be independent.");
        Require.That(target.Count == basis.RowCount && target.ForAll(double.IsFinite), nameof(target), $"must be {basis.RowCount} finite numbers.");
        return new SearchProblem(TreeOf(basis, target), null, null);
    }

    /// <summary>Rₖₖ²: what a miss of one unit costs at a level.</summary>
    public double Weight(int level) => Tree.Weights[level];

    /// <summary>The real value that would cost nothing at a level, given the entries of <paramref name="point"/> above that level.</summary>
    public double Centre(int level, ReadOnlySpan<double> point) => Tree.Centre(Require.InRange(level, 0, Dimension - 1), point);

    /// <summary>|t − R·z|² for a whole point.</summary>
    public double SquaredDistance(ReadOnlySpan<double> point) => Tree.SquaredDistance(point);

    /// <summary>This problem, or its frame received again if a decoder needs another front end.</summary>
    internal SearchProblem Behind(FrontEnd? frontEnd, LatticeDecoder decoder)
    {
        if (frontEnd is not FrontEnd needed || Frame is null || Frame.FrontEnd == needed)
        {
            return this;
        }

        Require.That(!IsReduced, "problem",
            $"was reduced behind the {Frame.FrontEnd} front end, but {decoder.Name} needs the {needed} one.");
        return Frame.Behind(needed);
    }

    private static Tree TreeOf(Matrix<double> basis, RealVector target)
    {
        (Matrix<double> rotation, Matrix<double> factor) = Triangular.Decompose(basis);
        var tree = Tree.Of(factor);
        rotation.TransposeThisAndMultiply(target).PointwiseDivide(factor.Diagonal()).ToArray().CopyTo(tree.Offsets);
        return tree;
    }

    /// <summary>A decoder's memory, made on first use and kept for every later search on this object.</summary>
    internal T Workspace<T>(Func<SearchProblem, T> create)
        where T : class
    {
        if (_latestWorkspace is T latest)
        {
            return latest;
        }

        if (!_workspaces.TryGetValue(typeof(T), out _latestWorkspace))
        {
            _latestWorkspace = _workspaces[typeof(T)] = create(this);
        }

        return (T)_latestWorkspace;
    }

    /// <summary>The frame, for a decoder that cannot work on a bare lattice.</summary>
    internal IFrameContext FrameFor(LatticeDecoder decoder) =>
        Frame ?? throw Require.Violation("problem", $"must come from a link for {decoder.Name}, which needs the channel and the code.");

    /// <summary>Notes a counted node if the search is being traced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Visit(int level, ReadOnlySpan<double> point, double squaredDistance)
    {
        if (Steps is not null)
        {
            Record(point[level..], squaredDistance);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    internal void Record(ReadOnlySpan<double> choices, double squaredDistance) =>
        Steps?.Add(new SearchStep([.. Enumerable.Reverse(choices.ToArray()).Select(value => (long)value)], squaredDistance));
}
