using System.Text;
using static System.FormattableString;

namespace LatticeNotebooks;

/// <summary>A user's file: its bytes within the size limit, its text in whichever encoding, and errors that name it.</summary>
internal sealed class InputFile(string path)
{
    /// <summary>An error in the file as a whole.</summary>
    public InvalidDataException Error(FormattableString cause) => new($"{path}: {Invariant(cause)}");

    /// <summary>An error on one line, counted from 1. Line 0 stands for a file that has no lines.</summary>
    public InvalidDataException Error(int line, FormattableString cause) =>
        line > 0 ? new(Invariant($"{path}, line {line}: {Invariant(cause)}")) : Error(cause);

    /// <summary>A piece of the file, made short and safe to print.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 40 ? "…" : "")}'";

    public void RequireRoomFor(double numbers)
    {
        if (numbers > Limits.FileNumbers)
        {
            throw new LimitExceededException(Invariant($"{path} holds more than the limit of {Limits.FileNumbers} numbers. Split it."));
        }
    }

    public byte[] ReadBytes()
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException(Directory.Exists(path) ? $"{path} is a folder, not a file." : $"{path} does not exist.", path);
        }

        // A spreadsheet on Windows holds its file open for writing, and a pipe does not know its length.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0; bytes.Write(buffer, 0, count))
        {
            if ((stream.CanSeek && stream.Length > Limits.FileBytes) || bytes.Length + count > Limits.FileBytes)
            {
                throw new LimitExceededException(Invariant($"{path} is larger than the limit of {Limits.FileBytes >> 20} MiB."));
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The lines that are not blank, each with its number.</summary>
    public List<TextLine> Lines(byte[] bytes)
    {
        if (bytes.AsSpan().StartsWith("PK\u0003\u0004"u8) || bytes.AsSpan().StartsWith("MATLAB "u8) && bytes.Contains((byte)0))
        {
            throw Error($"this is a workbook, .npz or .mat file, which is not read. Save the matrix as CSV, text or .npy.");
        }

        using var reader = new StreamReader(new MemoryStream(bytes), EncodingWithoutMark(bytes), detectEncodingFromByteOrderMarks: true);
        var lines = new List<TextLine>();
        for (int number = 1; reader.ReadLine() is { } read; number++)
        {
            if (read.Contains('\0'))
            {
                throw Error(number, $"this is binary data, not text. Save the matrix as CSV, text or .npy.");
            }

            // Joined files leave byte-order marks inside, DOS an end mark, and word processors a typographic minus.
            string text = read.Trim('\uFEFF', '\u001A').Replace('\u2212', '-');
            if (!string.IsNullOrWhiteSpace(text))
            {
                lines.Add(new TextLine(number, text));
                RequireRoomFor(lines.Count);
            }
        }

        return lines;
    }

    // Digits are the same in every legacy code page, so reading one as Latin-1 can garble only a title.
    private static Encoding EncodingWithoutMark(byte[] bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
    };
}

/// <summary>One line of a text file, numbered from 1.</summary>
internal readonly record struct TextLine(int Number, string Text);
