using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace LatticeNotebooks;

/// <summary>Argument checks whose messages name the parameter, the rule and the value.</summary>
internal static class Require
{
    public static void That(bool condition, string parameter, FormattableString rule)
    {
        if (!condition)
        {
            throw Violation(parameter, rule);
        }
    }

    /// <summary>The error for a broken rule, which reads on from the parameter's name: "bias" + "must be ...".</summary>
    public static ArgumentException Violation(string parameter, FormattableString rule) =>
        new ParameterException(parameter, Invariant(rule));

    public static int InRange(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        (int)InRange((long)value, least, most, name);

    public static long InRange(long value, long least, long most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most ? value : throw Violation(name, $"must be from {least} to {most}, but is {value}.");

    public static double InRange(double value, double least, double most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most ? value : throw Violation(name, $"must be a number from {least} to {most}, but is {value}.");

    /// <summary>Zero or more; infinity is allowed.</summary>
    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 ? value : throw Violation(name, $"must be zero or positive, but is {value}.");

    /// <summary>Above zero and finite.</summary>
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw Violation(name, $"must be positive and finite, but is {value}.");
}
