namespace LatticeNotebooks;

/// <summary>A run of consecutive frames that one thread simulates, with its tallies. Blocks are reused.</summary>
internal sealed class Block(int points, int curves)
{
    /// <summary>The block's place among those of this shard.</summary>
    public long Index { get; set; }

    public long FirstFrame { get; set; }

    public int Frames { get; set; }

    /// <summary>The SNRs that still wanted frames when the block was handed out.</summary>
    public bool[] Wanted { get; } = new bool[points];

    public PointTally[] Tallies { get; } = [.. Enumerable.Range(0, points).Select(_ => new PointTally(curves))];
}
