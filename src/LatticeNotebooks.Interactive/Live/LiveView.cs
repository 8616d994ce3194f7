using System.Collections.Immutable;

namespace LatticeNotebooks.Interactive;

/// <summary>
/// A function from controls to panels. As a view it is its finished picture at the starting values, which is computed
/// only when it is asked for. An editor shows a running <see cref="LiveSession"/> in its place.
/// </summary>
internal sealed record LiveView : View
{
    /// <summary>How long a cell waits for the picture that it stores. The page follows the rest.</summary>
    private static readonly TimeSpan CellsPatience = TimeSpan.FromSeconds(4);

    private readonly Func<LiveControls, Sheet> _draw;
    private readonly TimeSpan? _sweepLimit;
    private LiveFrame? _frame;
    private LiveView? _shown;

    /// <param name="draw">The function.</param>
    /// <param name="sweepLimit">The longest that a sweep may run in the background.</param>
    public LiveView(Func<LiveControls, Sheet> draw, TimeSpan? sweepLimit) => (_draw, _sweepLimit) = (draw, sweepLimit);

    public LiveFrame Frame => _frame ??= AtStart();

    /// <summary>Where a page reaches the running figure; null if it is only a picture.</summary>
    public LiveAddress? Address { get; private init; }

    public LiveView Shown =>
        _shown ?? (CellProgress.Current is { } cell && !Notebook.IsUnattended ? _shown = Open(cell) : this);

    public override Sheet Default => Frame.Sheet;

    public override IEnumerable<string> StartingSettings => Frame.Controls
        .Where(control => control is { IsEnabled: true, Kind: not ControlKind.Button })
        .Select(control => $"{control.Label}: {control.Option}");

    public override View Map(Func<Panel, Panel> change) =>
        new LiveView(controls => (Sheet)_draw(controls).Map(change), _sweepLimit)
        {
            _frame = _frame is null ? null : _frame with { Sheet = (Sheet)_frame.Sheet.Map(change) },
        };

    public override IEnumerable<(ImmutableList<(string Control, string Option)> Settings, Sheet Sheet)> Sheets() =>
        Default.Sheets();

    /// <summary>This view with its picture computed now.</summary>
    public LiveView Finished() => this with { _frame = Frame };

    public LiveSession NewSession() => new(_draw, _sweepLimit);

    /// <summary>The view that shows a session's latest frame, and follows it at an address.</summary>
    public LiveView Following(LiveSession session, LiveAddress? address) =>
        this with { _frame = session.Frame, Address = address };

    private LiveFrame AtStart()
    {
        var controls = new LiveControls(new Dictionary<string, Control>(), _ => false, Supervisor.Current.Cancellation);
        return LiveFrame.Of(_draw(controls), controls) with { IsFinal = true };
    }

    private LiveView Open(CellProgress cell)
    {
        var session = NewSession();
        var waited = System.Diagnostics.Stopwatch.StartNew();
        using var interrupt = cell.Cancellation.Register(session.Rest);
        while (!session.Frame.IsFinal && (session.Frame.Serial == 0 || waited.Elapsed < CellsPatience))
        {
            session.WaitAsync(session.Frame.Serial, cell.Cancellation).GetAwaiter().GetResult();
            var frame = session.Frame;
            cell.Show(session.Status, null, () => frame.Serial == 0 ? null : frame.Sheet);
        }

        cell.EndStep(keepChart: false);
        return Following(session, LiveEndpoint.Shared?.Add(session));
    }
}
