using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>One thread's share of a run: draws each frame of a block once, and tallies it at every SNR that still wants frames.</summary>
internal sealed class BlockSimulator(Experiment experiment, IReadOnlyList<Proposal?> proposals) : IOutcomeSink
{
    private readonly BatchSimulator _simulator = new(experiment, experiment.Options.Seed);
    private readonly double[] _rhos = [.. Enumerable.Range(0, experiment.Snrs.Length).Select(experiment.Rho)];
    private Block _block = null!;
    private long _firstOfBatch;

    /// <summary>Fills the block's tallies. Returns false if it was told to stop first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(Block block, CancellationToken stop)
    {
        _block = block;
        long end = block.FirstFrame + block.Frames;
        for (_firstOfBatch = block.FirstFrame; _firstOfBatch < end; _firstOfBatch += FrameBatch.Lanes)
        {
            int lanes = (int)Math.Min(FrameBatch.Lanes, end - _firstOfBatch);
            for (int lane = 0; lane < lanes; lane++)
            {
                _simulator.Batch.Frames[lane].Draw(_firstOfBatch + lane);
            }

            _simulator.Batch.Pack();
            for (int point = 0; point < block.Wanted.Length; point++)
            {
                if (stop.IsCancellationRequested)
                {
                    return false;
                }

                if (block.Wanted[point])
                {
                    _simulator.Run(point, lanes, proposals[point], this);
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int point, int curve, int lane, in Outcome outcome) =>
        _block.Tallies[point].Curves[curve].Record(outcome, _simulator.Weights[lane], Tally.GroupOf(_firstOfBatch + lane), experiment.Dimension, _rhos[point]);
}
