namespace LatticeNotebooks;

/// <summary>What a pilot looks for on each curve. For the outage's curve, a wrong point stands for an outage.</summary>
internal enum Target
{
    WrongPoint,
    TimeOut,
    ReachedRho,
    Nodes,
}

/// <summary>A trial frame in which something that is measured happened, with its weighted amount.</summary>
internal readonly record struct Sighting(double Mass, Footprint Footprint);

/// <summary>What some trial frames show of one target.</summary>
/// <param name="Sightings">All of them, as they were.</param>
/// <param name="Cap">The most mass that one is given, so that no lucky frame decides all.</param>
/// <param name="Mean">Of a frame's capped mass.</param>
/// <param name="SecondMoment">Of the same.</param>
/// <param name="EffectiveCount">How many equal sightings would be as informative.</param>
internal readonly record struct Finding(
    List<Sighting> Sightings, double Cap, double Mean, double SecondMoment, double EffectiveCount);

/// <summary>What a pilot knows of each target: from its last two rounds, or the last round that saw it.</summary>
internal sealed class Findings
{
    private readonly SortedDictionary<int, Finding> _known = [];
    private Dictionary<int, List<Sighting>> _now = [], _before = [];
    private int _framesBefore;

    public Finding this[int curve, Target target] => _known.GetValueOrDefault(Key(curve, target));

    public void Add(int curve, Target target, double mass, Footprint footprint)
    {
        if (mass > 0)
        {
            List<Sighting> found = _now.TryGetValue(Key(curve, target), out var list)
                ? list
                : _now[Key(curve, target)] = [];
            found.Add(new Sighting(mass, footprint));
        }
    }

    public void EndRound(int frames)
    {
        foreach ((int key, List<Sighting> now) in _now)
        {
            // The stand-in for a time-out changes from round to round.
            bool pools = _before.TryGetValue(key, out List<Sighting>? before) && key % 4 != (int)Target.TimeOut;
            _known[key] = pools ? Summarise([.. now, .. before!], frames + _framesBefore) : Summarise(now, frames);
        }

        (_before, _now, _framesBefore) = (_now, [], frames);
    }

    /// <summary>The targets that matter.</summary>
    public List<(double Priority, Finding Found)> Targets(Func<int, Target, double> priority) =>
        [.. _known.Select(pair => (priority(pair.Key / 4, (Target)(pair.Key % 4)), pair.Value))
            .Where(target => target.Item1 > 0.01)];

    private static int Key(int curve, Target target) => 4 * curve + (int)target;

    private static Finding Summarise(List<Sighting> sightings, int frames)
    {
        var masses = new double[sightings.Count];
        for (int i = 0; i < masses.Length; i++)
        {
            masses[i] = sightings[i].Mass;
        }

        // The two heaviest are cut down to the third.
        Array.Sort(masses);
        double cap = masses[^Math.Min(3, (masses.Length + 3) / 4)];
        Moments sum = default;
        foreach (double mass in masses)
        {
            sum += Moments.Of(Math.Min(mass, cap));
        }

        return new Finding(sightings, cap, sum.Mean(frames), sum.Squares / frames, sum.EffectiveCount);
    }
}
