using System.Collections.Immutable;

namespace LatticeNotebooks.Interactive;

/// <summary>What a figure shows: panels, or a choice among further views.</summary>
internal abstract record View
{
    /// <summary>What shows before any control is moved, and in a static image.</summary>
    public abstract Sheet Default { get; }

    /// <summary>The positions of the controls that lead to <see cref="Default"/>, as text.</summary>
    public virtual IEnumerable<string> StartingSettings => [];

    public abstract View Map(Func<Panel, Panel> change);

    /// <summary>Every sheet, with the settings of the controls that lead to it.</summary>
    public abstract IEnumerable<(ImmutableList<(string Control, string Option)> Settings, Sheet Sheet)> Sheets();
}

/// <summary>Panels that are seen together, in rows of <paramref name="Columns"/>.</summary>
internal sealed record Sheet(ImmutableArray<Panel> Panels, int Columns) : View
{
    public override Sheet Default => this;

    public override View Map(Func<Panel, Panel> change) => this with { Panels = [.. Panels.Select(change)] };

    public override IEnumerable<(ImmutableList<(string Control, string Option)> Settings, Sheet Sheet)> Sheets() => [([], this)];

    /// <summary>A panel's title, led by (a), (b), … when there are several.</summary>
    public string Heading(int index) => Panels.Length == 1 ? Panels[0].Title : $"({(char)('a' + index)}) {Panels[index].Title}".TrimEnd();
}

/// <summary>A slider or a dropdown, with a view for each of its options.</summary>
internal sealed record Choice(string Label, bool IsSlider, ImmutableArray<string> Options, ImmutableArray<View> Views, int Start) : View
{
    public override Sheet Default => Views[Start].Default;

    public override IEnumerable<string> StartingSettings => Views[Start].StartingSettings.Prepend($"{Label}: {Options[Start]}");

    public override View Map(Func<Panel, Panel> change) => this with { Views = [.. Views.Select(view => view.Map(change))] };

    public override IEnumerable<(ImmutableList<(string Control, string Option)> Settings, Sheet Sheet)> Sheets() =>
        Views.SelectMany((view, i) => view.Sheets().Select(inner => (inner.Settings.Insert(0, (Label, Options[i])), inner.Sheet)));
}
