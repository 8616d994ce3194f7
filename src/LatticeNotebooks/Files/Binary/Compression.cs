using System.Buffers.Binary;
using System.IO.Compression;

namespace LatticeNotebooks;

/// <summary>Unpacks no more than a file has declared, and notices damage that .NET's streams let pass.</summary>
internal static class Compression
{
    private static readonly uint[] CrcOfByte = [.. Enumerable.Range(0, 256).Select(value =>
        Enumerable.Range(0, 8).Aggregate((uint)value, (crc, _) => (crc >> 1) ^ (crc % 2 * 0xEDB88320)))];

    public static bool IsGzip(byte[] bytes) => bytes is [0x1F, 0x8B, 8, _, _, _, _, _, ..];

    /// <summary>A gzip file ends with its checksum and its unpacked length.</summary>
    public static byte[] Gunzip(InputFile file, byte[] bytes) => file.Parsing("gzip file", () =>
    {
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^4));

        // Deflate shrinks by at most 1032, so a greater length is not one: the file's end is missing.
        file.RequireUnpackedSize(length <= 1032.0 * bytes.Length ? length : throw new EndOfStreamException());
        return Checked(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress), length,
            BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^8)));
    });

    public static byte[] Unzip(ZipArchiveEntry entry) => Checked(entry.Open(), entry.Length, entry.Crc32);

    public static Stream Zlib(ReadOnlyMemory<byte> packed) =>
        new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);

    /// <summary>All of a stream, which must have this length. Reading to its end lets it test its checksum.</summary>
    public static byte[] Whole(Stream stream, long length)
    {
        using (stream)
        {
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
            stream.ReadExactly(bytes);
            return stream.ReadByte() < 0
                ? bytes
                : throw new InvalidDataException("It unpacks to more than it declares.");
        }
    }

    /// <summary>The start of a stream.</summary>
    public static byte[] Peek(Stream stream, int most)
    {
        using (stream)
        {
            byte[] bytes = GC.AllocateUninitializedArray<byte>(most);
            int count = stream.ReadAtLeast(bytes, most, throwOnEndOfStream: false);
            return count == most ? bytes : bytes[..count];
        }
    }

    /// <summary>All of a stream, or null if it is too long.</summary>
    public static byte[]? ReadAtMost(Stream stream, long most, int expected)
    {
        using var bytes = new MemoryStream(expected);
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0; bytes.Write(buffer, 0, count))
        {
            if (bytes.Length + count > most)
            {
                return null;
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The CRC-32 of zip, gzip and PNG.</summary>
    public static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = CrcOfByte[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return ~crc;
    }

    private static byte[] Checked(Stream stream, long length, uint checksum)
    {
        byte[] bytes = Whole(stream, length);
        return Crc(bytes) == checksum ? bytes : throw new InvalidDataException("Its checksum is wrong.");
    }
}
