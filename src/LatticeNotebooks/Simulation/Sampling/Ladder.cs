namespace LatticeNotebooks;

/// <summary>
/// The fixed part of every proposal: fades of every depth and rank, so that a kind of fade that the pilot never saw still gets drawn.
/// These are the shapes of the outage program's vertices: the first rows unfaded, one row partly faded, and the rest deeper.
/// </summary>
internal static class Ladder
{
    private const int MostRungs = 10;
    private const double LeastScale = 1e-22;

    /// <param name="rows">The rows of the triangular factor.</param>
    /// <param name="rho">ρ.</param>
    /// <param name="hasNaiveReceiver">Without MMSE nothing floors the weakest mode, and fades down to ρ^−rows matter.</param>
    public static List<(double Share, double[] Scales)> Components(int rows, double rho, bool hasNaiveReceiver)
    {
        double span = Math.Log(Math.Max(6 * rho, 6));
        int rungs = Math.Min((int)Math.Ceiling(span / Math.Log(3)), MostRungs);
        double Scale(int rung) => Math.Max(Math.Exp(-span * rung / rungs), LeastScale);
        double[] Shape(int partial, int upper, int lower) =>
            [.. Enumerable.Range(0, rows).Select(row => row < partial ? 1 : Scale(row == partial ? upper : lower))];

        List<(double, double[])> components = [];
        for (int partial = 0; partial < rows; partial++)
        {
            for (int upper = 1; upper <= rungs; upper++)
            {
                // All faded rows alike is the commonest shape, and has as much weight as the uneven ones together.
                components.Add((1, Shape(partial, upper, upper)));
                for (int lower = upper + 1; lower <= rungs && partial < rows - 1; lower += rows > 2 ? 2 : 1)
                {
                    components.Add(((rows > 2 ? 2.0 : 1.0) / (rungs - upper), Shape(partial, upper, lower)));
                }
            }
        }

        for (int rung = rungs + 1; hasNaiveReceiver && rung <= rows * rungs && Scale(rung) > LeastScale; rung++)
        {
            components.Add((1.0 / rows, Shape(rows - 1, rung, rung)));
        }

        return components;
    }
}
