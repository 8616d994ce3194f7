using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace LatticeNotebooks.Interactive;

/// <summary>Values as a reader wants them: four digits, whatever the machine's culture.</summary>
internal static class DisplayText
{
    public static string Of(object? value) => Of(value, Number);

    /// <summary>With every digit, for what may be saved.</summary>
    public static string InFull(object? value) => Of(value, number => number.ToString(CultureInfo.InvariantCulture));

    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 10 => FormattableString.Invariant($"{time.TotalSeconds:0.0} s"),
        < 120 => FormattableString.Invariant($"{time.TotalSeconds:0} s"),
        < 7200 => FormattableString.Invariant($"{time.TotalMinutes:0} min"),
        _ => FormattableString.Invariant($"{time.TotalHours:0.#} h"),
    };

    private static string Of(object? value, Func<double, string> digits) => value switch
    {
        null => "",
        string text => text,
        bool flag => flag ? "yes" : "no",
        double number => digits(number),
        float number => digits(number),
        Complex z => $"{digits(z.Real)} {(z.Imaginary < 0 ? '-' : '+')} {digits(Math.Abs(z.Imaginary))}i",
        ITuple tuple => Of(Enumerable.Range(0, tuple.Length).Select(i => tuple[i]), digits),
        IEnumerable items => $"({string.Join(", ", items.Cast<object?>().Select(item => Of(item, digits)))})",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => "–",
        double.PositiveInfinity => value > 0 ? "∞" : "-∞",
        0 => "0",
        < 1e-3 or >= 1e7 => value.ToString("0.00e0", CultureInfo.InvariantCulture),
        >= 1000 => value.ToString("0", CultureInfo.InvariantCulture),
        _ => value.ToString("G4", CultureInfo.InvariantCulture),
    };
}
