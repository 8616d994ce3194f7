namespace LatticeNotebooks.Interactive;

/// <summary>The colours of a figure, from Okabe and Ito's and Tol's palettes for colour-blind readers.</summary>
public enum Ink
{
    /// <summary>The first curve's colour.</summary>
    Blue,

    /// <summary>The second curve's colour, a vermilion.</summary>
    Red,

    /// <summary>The third curve's colour, a bluish green.</summary>
    Green,

    /// <summary>The fourth curve's colour.</summary>
    Purple,

    /// <summary>The fifth curve's colour.</summary>
    Orange,

    /// <summary>The sixth curve's colour.</summary>
    Sky,

    /// <summary>The seventh curve's colour.</summary>
    Wine,

    /// <summary>The eighth curve's colour.</summary>
    Olive,

    /// <summary>The ninth curve's colour.</summary>
    Indigo,

    /// <summary>For text and guides.</summary>
    Black,

    /// <summary>For what belongs in the background.</summary>
    Grey,
}
