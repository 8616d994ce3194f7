using System.Globalization;
using System.Numerics;

namespace LatticeNotebooks;

/// <summary>A number exactly as a file or a double holds it, in lowest terms with a positive denominator.</summary>
internal readonly record struct Fraction
{
    public Fraction(BigInteger numerator, BigInteger denominator)
    {
        var common = BigInteger.GreatestCommonDivisor(numerator, denominator);
        (Numerator, Denominator) = (numerator / common, denominator / common);
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    /// <summary>The exact value of a finite double.</summary>
    public static Fraction FromDouble(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        var mantissa = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent >= 0 ? new Fraction(mantissa << exponent, 1) : new Fraction(mantissa, BigInteger.One << -exponent);
    }

    /// <summary>The exact value of a number such as -1.25e3.</summary>
    public static Fraction Parse(string text)
    {
        string[] parts = text.Split('e', 'E');
        int point = parts[0].IndexOf('.');
        int exponent = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - (point < 0 ? 0 : parts[0].Length - point - 1);
        var digits = BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture);
        var power = BigInteger.Pow(10, Math.Abs(exponent));
        return exponent >= 0 ? new Fraction(digits * power, 1) : new Fraction(digits, power);
    }

    /// <summary>The double nearest to a quotient with a positive denominator, however long the two are.</summary>
    public static double Quotient(BigInteger numerator, BigInteger denominator)
    {
        var size = BigInteger.Abs(numerator);
        int shift = (int)(61 - size.GetBitLength() + denominator.GetBitLength());
        var (leading, rest) = shift >= 0 ? BigInteger.DivRem(size << shift, denominator) : BigInteger.DivRem(size, denominator << -shift);

        // The lowest bit records a remainder, so that the conversion does not take the quotient for a tie.
        return Math.ScaleB(numerator.Sign * ((long)leading | (rest.IsZero ? 0L : 1L)), -shift);
    }

    public double ToDouble() => Quotient(Numerator, Denominator);

    /// <summary>Every digit, with no exponent. Sums of decimals and of doubles always end.</summary>
    public override string ToString()
    {
        int places = (int)Denominator.GetBitLength();
        string digits = (BigInteger.Abs(Numerator) * BigInteger.Pow(10, places) / Denominator).ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return (Numerator.Sign < 0 ? "-" : "") + $"{digits[..^places]}.{digits[^places..]}".TrimEnd('0').TrimEnd('.');
    }
}
