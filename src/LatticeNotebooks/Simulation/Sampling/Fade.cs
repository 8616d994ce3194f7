namespace LatticeNotebooks;

/// <summary>A component of a <see cref="Proposal"/> that draws the gaps of the channel's <see cref="Modes"/> around chosen means.</summary>
/// <param name="Share">How often it is chosen.</param>
/// <param name="Gaps">The means.</param>
internal sealed record Fade(double Share, double[] Gaps);
