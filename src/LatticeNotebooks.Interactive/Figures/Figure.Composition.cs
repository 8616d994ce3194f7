using System.Collections.Immutable;

namespace LatticeNotebooks.Interactive;

// Figures made of other figures. The parts are copied, so changing one afterwards leaves the whole as it was.
public sealed partial class Figure
{
    private const int MostPanels = 12;
    private const int MostOptions = 1000;

    /// <summary>Panels (a), (b), … side by side, as wide as both columns of a page. Four or more wrap into rows.</summary>
    public static Figure Panels(params IEnumerable<Figure> panels)
    {
        var all = PanelsOf(panels);
        return new(new Sheet(all, all.Length == 4 ? 2 : Math.Min(all.Length, 3)));
    }

    /// <summary>Panels (a), (b), … one above the other, as wide as one column of a page.</summary>
    public static Figure Stacked(params IEnumerable<Figure> panels) => new(new Sheet(PanelsOf(panels), 1));

    /// <summary>A slider with a figure for each value, all computed now. The axes hold still as it moves. Controls can be nested.</summary>
    /// <param name="label">What the slider sets.</param>
    /// <param name="values">Its positions.</param>
    /// <param name="draw">The figure at one position.</param>
    /// <param name="start">The index of the starting position, which static images show; <c>^1</c> is the last.</param>
    /// <param name="text">How a value is shown.</param>
    public static Figure Slider<T>(string label, IEnumerable<T> values, Func<T, Figure> draw, Index start = default, Func<T, string>? text = null) =>
        Control(label, isSlider: true, values, draw, start, text);

    /// <summary>A dropdown with a figure for each value, all computed now. Controls can be nested.</summary>
    /// <param name="label">What the dropdown sets.</param>
    /// <param name="values">Its options.</param>
    /// <param name="draw">The figure for one option.</param>
    /// <param name="start">The index of the starting option, which static images show.</param>
    /// <param name="text">How a value is shown.</param>
    public static Figure Dropdown<T>(string label, IEnumerable<T> values, Func<T, Figure> draw, Index start = default, Func<T, string>? text = null) =>
        Control(label, isSlider: false, values, draw, start, text);

    private static Figure Control<T>(string label, bool isSlider, IEnumerable<T> values, Func<T, Figure> draw, Index start, Func<T, string>? text)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        ArgumentNullException.ThrowIfNull(draw);
        var options = values.Take(MostOptions + 1).ToList();
        Require.That(options.Count is > 0 and <= MostOptions, nameof(values), $"must hold from 1 to {MostOptions} values.");
        int first = Require.InRange(start.GetOffset(options.Count), 0, options.Count - 1, nameof(start));
        return new(new Choice(label, isSlider, [.. options.Select(text ?? (value => DisplayText.Of(value)))], [.. options.Select(value => draw(value).View)], first));
    }

    private static ImmutableArray<Panel> PanelsOf(IEnumerable<Figure> panels)
    {
        ImmutableArray<Panel> all = [.. panels.SelectMany(figure => (figure.View as Sheet)?.Panels
            ?? throw Require.Violation(nameof(panels), $"must have no slider or dropdown of their own: put the control around the panels."))];
        Require.That(all.Length is > 0 and <= MostPanels, nameof(panels), $"must be from 1 to {MostPanels} figures, but are {all.Length}.");
        return all;
    }
}
