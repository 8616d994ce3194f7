using System.Collections.Immutable;
using System.Globalization;

namespace LatticeNotebooks.Interactive;

/// <summary>
/// The controls of <see cref="Figure.Live(Func{LiveControls, Figure})"/>. Each method shows a control and returns its
/// present value. A control is known by its label, and its options may depend on those before it.
/// </summary>
public sealed class LiveControls
{
    private const int MostOptions = 2001;
    private const int MostControls = 40;

    private readonly IReadOnlyDictionary<string, Control> _chosen;
    private readonly Predicate<string> _takePress;
    private ImmutableList<Control> _declared = [];
    private ImmutableList<string> _notes = [];

    internal LiveControls(
        IReadOnlyDictionary<string, Control> chosen, Predicate<string> takePress, CancellationToken cancellation) =>
        (_chosen, _takePress, Cancellation) = (chosen, takePress, cancellation);

    /// <summary>Fires when a control moves. Sweeps obey it by themselves; a long loop of your own should too.</summary>
    public CancellationToken Cancellation { get; }

    internal ImmutableList<Control> Declared => _declared;

    internal ImmutableList<string> Notes => _notes;

    /// <summary>Source code to show under the figure, for the reader to copy.</summary>
    internal string? Listing { get; set; }

    /// <summary>A slider from <paramref name="min"/> to <paramref name="max"/>, which starts at the former.</summary>
    /// <param name="label">What the slider sets.</param>
    /// <param name="min">The least value.</param>
    /// <param name="max">The greatest value.</param>
    /// <param name="step">The distance between two values.</param>
    /// <param name="start">The starting value, if not the least.</param>
    public double Slider(string label, double min, double max, double step, double? start = null)
    {
        const double Largest = 1e15;
        Require.InRange(min, -Largest, Largest);
        Require.InRange(max, min, Largest);
        Require.InRange(step, 1 / Largest, Largest);
        Require.That((max - min) / step < MostOptions - 0.5, nameof(step),
            $"must divide the range into at most {MostOptions - 1} steps, but is {step} from {min} to {max}.");
        double first = Require.InRange(start ?? min, min, max, nameof(start));

        // In decimals, 0.1 + 0.2 is the 0.3 that a legend should show.
        var (from, to, by) = ((decimal)min, (decimal)max, (decimal)step);

        // A step such as π/6 is rounded, and must still end on the greatest value.
        decimal slack = by * 1e-9m;
        var grid = Enumerable.Range(0, (int)((to - from + slack) / by) + 1).Select(i => from + i * by)
            .Select(value => Math.Abs(value - to) <= slack ? to : value)
            .Select(value => Math.Abs(value - (decimal)first) <= slack ? (decimal)first : value);
        var values = grid.Append((decimal)first).Distinct().Order().ToList();
        return (double)Slider(
            label, values, values.IndexOf((decimal)first), x => ((double)x).ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>A slider over whole numbers.</summary>
    /// <inheritdoc cref="Slider(string, double, double, double, double?)"/>
    public int Slider(string label, int min, int max, int step = 1, int? start = null) =>
        (int)Slider(label, (double)min, max, step, start);

    /// <summary>A slider over any list of values.</summary>
    /// <param name="label">What the slider sets.</param>
    /// <param name="values">Its positions.</param>
    /// <param name="start">The index of the starting position; <c>^1</c> is the last.</param>
    /// <param name="text">How a value is shown.</param>
    public T Slider<T>(string label, IEnumerable<T> values, Index start = default, Func<T, string>? text = null) =>
        Declare(label, ControlKind.Slider, values, start, text);

    /// <summary>A dropdown.</summary>
    /// <param name="label">What the dropdown sets.</param>
    /// <param name="values">Its options.</param>
    /// <param name="start">The index of the starting option.</param>
    /// <param name="text">How a value is shown.</param>
    public T Choice<T>(string label, IEnumerable<T> values, Index start = default, Func<T, string>? text = null) =>
        Declare(label, ControlKind.Choice, values, start, text);

    /// <summary>A check box.</summary>
    public bool Toggle(string label, bool start = false) =>
        Declare(label, ControlKind.Toggle, [false, true], start ? 1 : 0, null);

    /// <summary>Shows a line of text under the figure.</summary>
    public void Note(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        ImmutableInterlocked.Update(ref _notes, notes => notes.Add(text));
    }

    /// <summary>True once for each press.</summary>
    internal bool Button(string label)
    {
        Declare(label, ControlKind.Button, [""], 0, null);
        return _takePress(label);
    }

    internal void Enable(string label, bool enabled) =>
        _declared = _declared.ConvertAll(one => one.Label == label ? one with { IsEnabled = enabled } : one);

    private T Declare<T>(string label, ControlKind kind, IEnumerable<T> values, Index start, Func<T, string>? text)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        ArgumentNullException.ThrowIfNull(values);

        // One more than the most, for a starting value between two steps.
        var all = values.Take(MostOptions + 2).ToList();
        Require.That(all.Count is > 0 and <= MostOptions + 1, nameof(values),
            $"must hold from 1 to {MostOptions} values.");
        int first = Require.InRange(start.GetOffset(all.Count), 0, all.Count - 1, nameof(start));
        var control = new Control(label, kind, [.. all.Select(text ?? (value => DisplayText.Of(value)))], first);
        control = _chosen.TryGetValue(label, out var chosen) ? control.At(chosen) : control;

        ImmutableInterlocked.Update(ref _declared, declared =>
        {
            var twin = declared.Find(other => other.Label == label);
            Require.That(twin is null || (twin.Kind == kind && twin.Options.SequenceEqual(control.Options)),
                nameof(label), $"must differ from control to control, but two are called \"{label}\".");
            Require.That(twin is not null || declared.Count < MostControls, "controls",
                $"must be at most {MostControls}.");
            control = twin ?? control;
            return twin is null ? declared.Add(control) : declared;
        });
        return all[control.Index];
    }
}
