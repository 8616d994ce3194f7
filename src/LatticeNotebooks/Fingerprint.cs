using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;

namespace LatticeNotebooks;

/// <summary>A short name for a list of numbers, by which a stored result knows its code and channel.</summary>
internal static class Fingerprint
{
    public static string Of(IEnumerable<Complex> entries) => Of(entries.SelectMany(entry => new[] { entry.Real, entry.Imaginary }));

    /// <summary>Only about seven digits count, so that machines whose maths libraries round differently agree.</summary>
    public static string Of(IEnumerable<double> entries)
    {
        double[] values = [.. entries];
        double largest = Math.Max(values.Max(Math.Abs), double.Epsilon);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        foreach (double value in values.Select(entry => entry / largest).Append(Math.Log(largest)))
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes, (long)Math.Round(value * 9_999_991));
            hash.AppendData(bytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, 6));
    }
}
