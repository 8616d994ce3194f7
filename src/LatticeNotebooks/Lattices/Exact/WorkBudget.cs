using System.Numerics;

namespace LatticeNotebooks;

/// <summary>Bounds one exact computation. It counts work, not time, so the same input is accepted or refused on every machine.</summary>
internal sealed class WorkBudget(long wordProducts, long nodes)
{
    private double _wordProductsLeft = wordProducts;

    public WorkBudget()
        : this(Limits.ExactArithmetic, Limits.ExactSearchNodes)
    {
    }

    public long NodesLeft { get; private set; } = nodes;

    /// <summary>Pays for products of integers as long as these two.</summary>
    public void Multiply(double count, BigInteger first, BigInteger second)
    {
        // The extra words stand for allocation, which is most of the cost of short integers.
        _wordProductsLeft -= count * (first.GetBitLength() / 32 + 8) * (second.GetBitLength() / 32 + 8);
        if (_wordProductsLeft < 0)
        {
            throw new LimitExceededException(
                "This lattice needs more exact arithmetic than the limit allows. Use fewer dimensions or fewer digits, or reduce the basis first.");
        }
    }

    /// <summary>Pays for an enumeration that was limited to <see cref="NodesLeft"/>.</summary>
    public void Visit(long visited)
    {
        NodesLeft -= visited;
        if (visited == Enumerator.Exhausted || NodesLeft < 0)
        {
            throw new LimitExceededException(FormattableString.Invariant($"An exact search passed the limit of {Limits.ExactSearchNodes:0e0} nodes. Use fewer dimensions."));
        }
    }
}
