namespace LatticeNotebooks;

/// <summary>
/// The fixed part of every proposal: fades of every depth and rank, so that a kind of fade that the pilot never saw still gets drawn.
/// These are the shapes of the outage program's vertices: the strongest modes unfaded, one partly faded, and the rest deeper.
/// </summary>
internal static class Ladder
{
    private const int MostRungs = 10;
    private const double LeastScale = 1e-22;

    /// <param name="modes">The channel's modes.</param>
    /// <param name="rho">ρ.</param>
    /// <param name="hasNaiveReceiver">Without MMSE nothing floors the weakest mode, and fades down to ρ^−modes matter.</param>
    public static List<Fade> Fades(Modes modes, double rho, bool hasNaiveReceiver)
    {
        double span = Math.Log(Math.Max(modes.Typical(modes.Count - 1), 6) * Math.Max(rho, 1));
        int rungs = Math.Min((int)Math.Ceiling(span / Math.Log(3)), MostRungs), stride = modes.Count > 2 ? 2 : 1;
        double Scale(int rung) => Math.Max(Math.Exp(-span * rung / rungs), LeastScale);
        double[] Gaps(int partial, int upper, int lower)
        {
            double Eigenvalue(int mode) => mode < 0 ? 0 : modes.Typical(mode) * (mode > partial ? 1 : Scale(mode == partial ? upper : lower));

            // Modes of one scale keep about this far apart.
            return [.. Enumerable.Range(0, modes.Count).Select(mode =>
                Math.Max(Eigenvalue(mode) - Eigenvalue(mode - 1), Eigenvalue(mode) * Math.Min(1, 2 / Math.Sqrt(modes.Typical(mode)))))];
        }

        List<Fade> fades = [];
        for (int partial = 0; partial < modes.Count; partial++)
        {
            for (int upper = 1; upper <= rungs; upper++)
            {
                // All faded modes alike is the commonest shape, and has as much weight as the uneven ones together.
                fades.Add(new Fade(1, Gaps(partial, upper, upper)));
                for (int lower = upper + 1; lower <= rungs && partial > 0; lower += stride)
                {
                    fades.Add(new Fade((double)stride / (rungs - upper), Gaps(partial, upper, lower)));
                }
            }
        }

        for (int rung = rungs + 1; hasNaiveReceiver && rung <= modes.Count * rungs && Scale(rung) > LeastScale; rung++)
        {
            fades.Add(new Fade(1.0 / modes.Count, Gaps(0, rung, rung)));
        }

        return fades;
    }
}
