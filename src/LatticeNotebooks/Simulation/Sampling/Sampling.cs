namespace LatticeNotebooks;

/// <summary>How channel matrices are drawn.</summary>
public enum Sampling
{
    /// <summary>From the channel's own law.</summary>
    Plain,

    /// <summary>Deep fades, and noise that points at a wrong codeword, far more often, each frame weighted so that every estimate stays unbiased. For Rayleigh fading.</summary>
    Importance,
}
