namespace LatticeNotebooks;

/// <summary>What one frame's decision got wrong.</summary>
internal readonly record struct Mistakes(bool Frame, int Symbols = 0, int Bits = 0);

/// <summary>What the simulator asks of a code, with the working memory for it. One for each thread.</summary>
internal abstract class Codebook
{
    /// <summary>A frame on which the decoder gave up.</summary>
    public abstract Mistakes Lost { get; }

    /// <summary>Draws the integers z of a uniform message and the signal x that carries it.</summary>
    public abstract void Draw(ref RandomStream random, Span<double> point, Span<double> signal);

    public abstract Mistakes Compare(ReadOnlySpan<double> sent, ReadOnlySpan<double> decided);

    /// <summary>Whether a point of the shifted lattice lies in the shaping region.</summary>
    public abstract bool Contains(ReadOnlySpan<double> point, ReadOnlySpan<double> signal);
}
