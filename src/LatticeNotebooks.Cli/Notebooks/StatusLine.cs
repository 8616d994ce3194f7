using System.Diagnostics;

namespace LatticeNotebooks.Cli;

/// <summary>Progress on standard error: one line rewritten in a terminal, and a line now and then in a log.</summary>
internal sealed class StatusLine(TextWriter writer, bool isTerminal)
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(10);

    private readonly Stopwatch _sinceWritten = Stopwatch.StartNew();
    private int _shownLength;

    /// <summary>Says what is going on, until something newer replaces it.</summary>
    public void Show(string text)
    {
        if (isTerminal)
        {
            // A line that wraps cannot be rewritten.
            text = text[..Math.Min(text.Length, Math.Max(40, Console.WindowWidth - 1))];
            writer.Write($"\r{text.PadRight(_shownLength)}");
            _shownLength = text.Length;
        }
        else if (_sinceWritten.Elapsed >= LogInterval)
        {
            Keep(text);
        }
    }

    public void Keep(string text)
    {
        writer.WriteLine(isTerminal ? $"\r{text.PadRight(_shownLength)}" : text);
        _shownLength = 0;
        _sinceWritten.Restart();
    }
}
