using System.CommandLine;

namespace LatticeNotebooks.Cli;

/// <summary>Reads parsed flags, and refuses those that would silently do nothing.</summary>
internal static class ParsedFlags
{
    /// <summary>The value of a flag that has a default.</summary>
    public static T Value<T>(this ParseResult parsed, Option<T?> flag)
        where T : struct => parsed.GetValue(flag)!.Value;

    /// <summary>Whether the user typed the flag.</summary>
    public static bool Has(this ParseResult parsed, Option flag) => parsed.GetResult(flag) is { Implicit: false };

    public static void RequireAtMostOne(this ParseResult parsed, params Option[] flags)
    {
        if (flags.Where(parsed.Has).ToArray() is [var first, var second, ..])
        {
            throw Require.Violation(second.Name, $"cannot be given together with {first.Name}.");
        }
    }

    public static void RequireOnlyIf(this ParseResult parsed, bool applies, string needs, params Option[] flags)
    {
        if (!applies && flags.FirstOrDefault(parsed.Has) is Option flag)
        {
            throw Require.Violation(flag.Name, $"applies only with {needs}.");
        }
    }
}
