namespace LatticeNotebooks;

/// <summary>What a receiver and a tally need to know of a code whose integers are bounded symbols.</summary>
/// <param name="Levels">Each integer runs from 0 to Levels − 1.</param>
/// <param name="Shift">d in x = G·z − d, the same in every frame.</param>
/// <param name="Symbols">The symbols in a frame.</param>
/// <param name="Bits">The bits in a frame.</param>
/// <param name="IsOrthogonal">Whether GᵀG is a multiple of the identity.</param>
internal sealed record Constellation(int Levels, double[] Shift, int Symbols, int Bits, bool IsOrthogonal)
{
    public double Middle => (Levels - 1) / 2.0;

    /// <summary>
    /// The noise's variance over an integer's. The MMSE front end adds this times (z − Middle)² to the distance.
    /// </summary>
    public double Penalty => 6.0 / (Levels * Levels - 1);

    /// <summary>
    /// The levels in order of their distance from a centre, each list closed by infinity. List 2v is for a centre
    /// whose nearest level is v and below it, and list 2v + 1 for one whose nearest level is v and above it.
    /// </summary>
    public double[] Orders => field ??= ListOrders();

    private double[] ListOrders()
    {
        List<double> orders = new(2 * Levels * (Levels + 1));
        for (int list = 0; list < 2 * Levels; list++)
        {
            for (int rank = 0; rank < 2 * Levels; rank++)
            {
                int level = list / 2 + (rank + 1) / 2 * ((rank + list) % 2 == 1 ? 1 : -1);
                if (level >= 0 && level < Levels)
                {
                    orders.Add(level);
                }
            }

            orders.Add(double.PositiveInfinity);
        }

        return [.. orders];
    }
}
