namespace LatticeNotebooks;

/// <summary>The filter that turns the received signal into y = B·x + e for a lattice search.</summary>
public enum FrontEnd
{
    /// <summary>BᵀB = I + ρHᵀH. The noise e holds some self-interference, and any N will do.</summary>
    MmseDfe,

    /// <summary>B = √ρ·H (zero-forcing), which needs N ≥ M.</summary>
    Naive,
}
