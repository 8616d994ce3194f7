namespace LatticeNotebooks;

/// <summary>What is done to the basis B·G for each channel before the search.</summary>
public enum Reduction
{
    /// <summary>Nothing, as in the paper.</summary>
    None,

    /// <summary>LLL with δ = 3/4. This is a different receiver: even Babai's point then has full diversity.</summary>
    Lll,
}
