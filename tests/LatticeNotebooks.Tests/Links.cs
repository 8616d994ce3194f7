using System.Collections.Concurrent;

namespace LatticeNotebooks.Tests;

/// <summary>Links that several tests share, and the comparison that every statistical test uses.</summary>
internal static class Links
{
    private static readonly ConcurrentDictionary<string, LastCode> ReferenceCodes = [];

    /// <summary>2×2, T = 3, R = 4.</summary>
    public static Link Standard { get; } = new(LastCode.BuiltIn(2, 3), new RayleighChannel(2));

    public static string ReferenceFile(string name) => Path.Combine(AppContext.BaseDirectory, "Reference", name);

    public static LastCode ReferenceCode(string file, int transmitAntennas, int length) =>
        ReferenceCodes.GetOrAdd(file, _ => LastCode.FromGenerator(MatrixFile.ReadBasis(ReferenceFile(file)), transmitAntennas, length));

    /// <summary>Within four standard errors of the difference, plus any allowance for an expected value that is itself rounded or scaled.</summary>
    public static void AssertAgrees(double expected, Estimate actual, double expectedError = 0, double allowance = 0) =>
        Assert.Equal(expected, actual.Value, 4 * double.Hypot(actual.StandardError, expectedError) + allowance);

    public static void AssertMean(double expected, IEnumerable<double> samples, double allowance = 0) =>
        AssertAgrees(expected, Estimate.MeanOf(samples), allowance: allowance);
}
