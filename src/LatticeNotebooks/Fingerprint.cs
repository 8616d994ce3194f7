using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;

namespace LatticeNotebooks;

/// <summary>A short name for a list of numbers, by which a stored result knows its code and channel.</summary>
internal static class Fingerprint
{
    public static string Of(IEnumerable<Complex> entries) => Of(entries.SelectMany(entry => new[] { entry.Real, entry.Imaginary }));

    public static string Of(IEnumerable<double> entries)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        foreach (double entry in entries)
        {
            // Adding zero turns −0 into 0.
            BinaryPrimitives.WriteDoubleLittleEndian(bytes, entry + 0.0);
            hash.AppendData(bytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, 6));
    }
}
