namespace LatticeNotebooks;

/// <summary>
/// The stack decoder of Theorem 4, whose bias b(λ, ρ) is computed for each channel from the eigenvalues of HᴴH
/// and the exact packing radius of B·G. C counts the stack search alone, not the shortest vector that the bias needs.
/// </summary>
/// <param name="profile">ζ and φ.</param>
public sealed class VariableBiasDecoder(BiasProfile profile) : LatticeDecoder
{
    /// <summary>ζ and φ.</summary>
    public BiasProfile Profile { get; } = profile;

    internal override string Description =>
        FormattableString.Invariant($"Stack, ζ = ({string.Join(", ", Profile.Zeta.Select(StackDecoder.BiasText))}), φ = {Profile.Phi}");

    internal override long LargestTimeOut => Limits.StackTimeOut;

    /// <summary>The bias for a problem that a <see cref="Link"/> received.</summary>
    public double BiasFor(SearchProblem problem)
    {
        IFrameContext frame = problem.FrameFor(this);
        Span<double> eigenvalues = stackalloc double[frame.Code.TransmitAntennas];
        Spectrum.Eigenvalues(frame.CopyChannel(), eigenvalues);
        return Profile.Bias(eigenvalues, frame.Rho, problem.Workspace(p => new Packing(p.Dimension)).Ratio(problem.Tree));
    }

    internal override void RequireFits(Link link)
    {
        Require.That(Profile.Zeta.Count == link.Code.TransmitAntennas, "zeta",
            $"must have one entry for each of the {link.Code.TransmitAntennas} transmit antennas, but has {Profile.Zeta.Count}.");
        Require.That(FrontEnd != LatticeNotebooks.FrontEnd.Naive, nameof(FrontEnd), $"must be MMSE-DFE for a variable bias.");
    }

    /// <inheritdoc/>
    protected override SearchResult Search(SearchProblem problem, Span<double> point) =>
        StackSearch.Run(problem, BiasFor(problem), Budget(problem), point);

    private sealed class Packing
    {
        private readonly Tree _tree;
        private readonly TriangularReduction _reduction;
        private readonly Enumerator _enumerator;
        private readonly double[] _shortest;

        public Packing(int size)
        {
            (_tree, _enumerator, _shortest) = (new Tree(size), new Enumerator(size), new double[size]);
            _reduction = new TriangularReduction(_tree);
        }

        /// <summary>2·r_pack/r_eff.</summary>
        public double Ratio(Tree tree)
        {
            tree.CopyTo(_tree);
            _tree.Offsets.Clear();
            _reduction.Lll(TriangularReduction.QuickDelta);
            return Math.Sqrt(_enumerator.Shortest(_tree, _shortest)) / Lattice.EffectiveRadiusOf(_tree.LogVolume(), _tree.Size);
        }
    }
}
