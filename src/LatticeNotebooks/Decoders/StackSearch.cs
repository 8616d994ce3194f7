using System.Runtime.CompilerServices;

namespace LatticeNotebooks;

/// <summary>
/// The stack algorithm's loop and memory. Children are made lazily: extending a node adds only its best child and its next sibling.
/// Costs are −μ, so the best node is the least.
/// </summary>
internal sealed class StackSearch(int size)
{
    private const int Root = -1;

    /// <summary>A search of more nodes than this for each level starts again, without the heap.</summary>
    private const int HeapNodesPerLevel = 6;

    // Row k holds the centres of the levels up to k, under the extended node that was last applied at level k + 1.
    private readonly double[] _centres = Tree.NewCentres(size);
    private readonly int[] _applied = new int[size];

    private DeepStackSearch? _deep;
    private Node[] _nodes = new Node[4 * size];
    private Waiting[] _heap = new Waiting[4 * size + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SearchResult Run(SearchProblem problem, double bias, long budget, Span<double> point)
    {
        StackSearch search = problem.Workspace(p => new StackSearch(p.Dimension));
        int few = HeapNodesPerLevel * problem.Dimension;
        int first = budget > 2 * few && problem.Steps is null ? few : (int)budget;
        SearchResult result = search.Search(problem, bias, first, point);
        if (!result.TimedOut || first == budget)
        {
            return result;
        }

        search._deep ??= new DeepStackSearch(problem.Dimension);
        return search._deep.Run(problem.Tree, bias, budget, search._heap[0].Cost, point)
            ?? search.Search(problem, bias, (int)budget, point);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe SearchResult Search(SearchProblem problem, double bias, int budget, Span<double> point)
    {
        Tree tree = problem.Tree;
        nint stride = tree.Stride;
        bool isTraced = problem.Steps is not null;
        fixed (double* columns = tree.Columns, weights = tree.Weights, centres = _centres)
        fixed (int* applied = _applied)
        {
            tree.Offsets.CopyTo(new Span<double>(centres + (size - 1) * stride, size));
            int level = size - 1, parent = Root, waiting = 0;
            double centre = centres[level * stride + level], value = Math.Round(centre);
            double above = 0, step = Math.CopySign(1, centre - value);
            double distance = above + weights[level] * (centre - value) * (centre - value);
            for (int taken = 0; taken < budget; taken++)
            {
                if (level == 0 || isTraced)
                {
                    WritePath(parent, point);
                    point[level] = value;
                    problem.Visit(level, point, distance);
                    if (level == 0)
                    {
                        return new SearchResult(taken + 1);
                    }
                }

                if (taken == _nodes.Length)
                {
                    Grow(budget);
                }

                _nodes[taken] = new Node { Centre = centre, Above = above, Value = value, Step = step, Parent = parent, Level = level };
                double miss = centre - (value + step);
                double siblingCost = above + weights[level] * miss * miss - bias * (size - level);
                (parent, above, applied[level]) = (taken, distance, taken);
                centre = Tree.Choose(centres, columns, stride, level--, value);
                value = Math.Round(centre);
                miss = centre - value;
                step = Math.CopySign(1, miss);
                distance = above + weights[level] * miss * miss;
                Push(waiting++, siblingCost, taken);

                // A child that beats the whole heap is taken without passing through it.
                // It wins ties, which makes an infinite bias work.
                if (distance - bias * (size - level) <= _heap[0].Cost)
                {
                    continue;
                }

                // What waits is the next sibling of extended node n, or the best child of extended node ~n.
                int best = _heap[0].Node;
                ReplaceBest(waiting, distance - bias * (size - level), ~parent);
                ref readonly Node known = ref _nodes[best < 0 ? ~best : best];
                parent = best < 0 ? ~best : known.Parent;
                Restore(parent, centres, columns, stride, applied);
                if (best >= 0)
                {
                    (level, centre, above, value) = (known.Level, known.Centre, known.Above, known.Value + known.Step);
                    step = -known.Step - Math.CopySign(1, known.Step);
                }
                else
                {
                    (level, miss) = (known.Level - 1, known.Centre - known.Value);
                    (above, centre) =
                        (known.Above + weights[known.Level] * miss * miss, centres[level * stride + level]);
                    value = Math.Round(centre);
                    step = Math.CopySign(1, centre - value);
                }

                distance = above + weights[level] * (centre - value) * (centre - value);
            }
        }

        return new SearchResult(budget, TimedOut: true);
    }

    /// <summary>
    /// Brings back an extended node's row of centres, from its nearest ancestor whose row is still there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe void Restore(int node, double* centres, double* columns, nint stride, int* applied)
    {
        Node[] nodes = _nodes;
        int lowest = 0, highest = -1;
        for (int at = node; at != Root && applied[nodes[at].Level] != at; at = nodes[at].Parent)
        {
            applied[highest = nodes[at].Level] = at;
            lowest = nodes[node].Level;
        }

        for (int level = highest; level >= lowest; level--)
        {
            Tree.Choose(centres, columns, stride, level, nodes[applied[level]].Value);
        }
    }

    private void WritePath(int node, Span<double> point)
    {
        for (int at = node; at != Root; at = _nodes[at].Parent)
        {
            point[_nodes[at].Level] = _nodes[at].Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int count, double cost, int node)
    {
        Waiting[] heap = _heap;
        int at = count;
        for (int up; at > 0 && cost < heap[up = (at - 1) >> 1].Cost; at = up)
        {
            heap[at] = heap[up];
        }

        heap[at] = new Waiting(cost, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReplaceBest(int count, double cost, int node)
    {
        Waiting[] heap = _heap;
        heap[count] = new Waiting(double.PositiveInfinity, 0);
        int at = 0;
        for (int down = 1; down < count; down = 2 * at + 1)
        {
            down += heap[down + 1].Cost < heap[down].Cost ? 1 : 0;
            if (cost <= heap[down].Cost)
            {
                break;
            }

            heap[at] = heap[down];
            at = down;
        }

        heap[at] = new Waiting(cost, node);
    }

    private void Grow(int budget)
    {
        Array.Resize(ref _nodes, (int)Math.Min(4L * _nodes.Length, budget));
        Array.Resize(ref _heap, _nodes.Length + 1);
    }

    private readonly record struct Waiting(double Cost, int Node);

    private struct Node
    {
        public double Centre;
        public double Above;
        public double Value;
        public double Step;
        public int Parent;
        public int Level;
    }
}
