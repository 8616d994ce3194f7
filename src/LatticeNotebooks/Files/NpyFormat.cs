using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace LatticeNotebooks;

/// <summary>NumPy's .npy, versions 1 to 3: integers, floats and complex numbers in either byte order and either memory order.</summary>
internal static partial class NpyFormat
{
    private const int MostHeaderBytes = 1 << 16;

    public static bool Recognises(byte[] bytes) => bytes is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..];

    public static NumberArray Read(InputFile file, byte[] bytes)
    {
        var (header, start) = Header(file, bytes);
        var (type, order, shape) = (ElementType().Match(header), FortranOrder().Match(header), Shape().Match(header));
        if (!order.Success || !shape.Success)
        {
            throw file.Error($"the .npy header is damaged: {InputFile.Quote(header)}.");
        }

        if (!type.Success)
        {
            throw file.Error($"the array's dtype is not a plain integer, float or complex type of at most double precision. Save it after astype(float) or astype(complex).");
        }

        double[] sizes = [.. shape.Groups["size"].Captures.Select(size => double.Parse(size.Value, CultureInfo.InvariantCulture))];
        if (sizes.Length > 3 || sizes.Contains(0))
        {
            throw file.Error($"the array has shape ({string.Join(", ", shape.Groups["size"].Captures)}), but must have at most 3 dimensions, none empty.");
        }

        sizes = [.. Enumerable.Repeat(1.0, 3 - sizes.Length), .. sizes];
        file.RequireRoomFor(sizes[0] * sizes[1] * sizes[2]);
        var (pages, rows, columns) = ((int)sizes[0], (int)sizes[1], (int)sizes[2]);
        var numbers = new FileNumber[pages * rows * columns];
        int width = int.Parse(type.Groups["width"].Value, CultureInfo.InvariantCulture);
        if (bytes.Length - start != numbers.Length * width)
        {
            throw file.Error($"the header promises {numbers.Length * width} bytes of numbers, but {bytes.Length - start} follow. The file is cut short or holds several arrays.");
        }

        var (kind, bigEndian, fortran) = (type.Groups["kind"].Value[0], type.Groups["order"].Value == ">", order.Groups[1].Value == "True");
        for (int i = 0; i < numbers.Length; i++)
        {
            var (page, row, column) = (i / (rows * columns), i / columns % rows, i % columns);
            numbers[i] = Element(bytes.AsSpan(start + width * (fortran ? (column * rows + row) * pages + page : i), width), kind, bigEndian);
            if (!Complex.IsFinite(numbers[i].Value))
            {
                throw file.Error($"the entry in row {page * rows + row + 1}, column {column + 1} is not a finite number.");
            }
        }

        return new NumberArray(numbers, rows, columns, pages);
    }

    private static (string Text, int End) Header(InputFile file, byte[] bytes)
    {
        var (start, length) = bytes switch
        {
            [_, _, _, _, _, _, 1, _, _, _, ..] => (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8))),
            [_, _, _, _, _, _, 2 or 3, _, _, _, _, _, ..] => (12, BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8))),
            _ => throw file.Error($"the .npy header is cut short, or its version is not 1, 2 or 3."),
        };
        return length <= Math.Min(MostHeaderBytes, bytes.Length - start)
            ? (Encoding.Latin1.GetString(bytes, start, (int)length), start + (int)length)
            : throw file.Error($"the .npy header is cut short or damaged.");
    }

    private static FileNumber Element(ReadOnlySpan<byte> bytes, char kind, bool bigEndian)
    {
        if (kind is 'i' or 'u')
        {
            var integer = new BigInteger(bytes, isUnsigned: kind == 'u', bigEndian);
            return new FileNumber(Fraction.Quotient(integer, 1), integer.ToString(CultureInfo.InvariantCulture), 0);
        }

        int half = bytes.Length / 2;
        return new FileNumber(kind == 'c' ? new Complex(Float(bytes[..half], bigEndian), Float(bytes[half..], bigEndian)) : Float(bytes, bigEndian), null, 0);
    }

    private static double Float(ReadOnlySpan<byte> bytes, bool bigEndian) => bytes.Length switch
    {
        2 => (double)(bigEndian ? BinaryPrimitives.ReadHalfBigEndian(bytes) : BinaryPrimitives.ReadHalfLittleEndian(bytes)),
        4 => bigEndian ? BinaryPrimitives.ReadSingleBigEndian(bytes) : BinaryPrimitives.ReadSingleLittleEndian(bytes),
        _ => bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes),
    };

    [GeneratedRegex("""['"]descr['"]: *['"](?<order>[<>|=])(?:(?<kind>[iu])(?<width>[1248])|(?<kind>f)(?<width>[248])|(?<kind>c)(?<width>8|16))['"]""")]
    private static partial Regex ElementType();

    [GeneratedRegex("""['"]fortran_order['"]: *(True|False)""")]
    private static partial Regex FortranOrder();

    [GeneratedRegex("""['"]shape['"]: *\((?: *(?<size>[0-9]{1,19})L?(?:,|(?= *\))))* *\)""")]
    private static partial Regex Shape();
}
