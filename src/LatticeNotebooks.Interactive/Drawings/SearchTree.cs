namespace LatticeNotebooks.Interactive;

/// <summary>One node of a drawn tree. The root has depth 0 and no parent.</summary>
internal sealed class TreeNode(TreeNode? parent, long choice, double squaredDistance)
{
    public TreeNode? Parent => parent;

    public long Choice => choice;

    public double SquaredDistance => squaredDistance;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>Cheapest first.</summary>
    public List<TreeNode> Children { get; } = [];

    /// <summary>The position across the page.</summary>
    public double Column { get; set; }

    /// <summary>The nodes from this one up to the root, which is left out.</summary>
    public IEnumerable<TreeNode> Branch => parent is null ? [] : parent.Branch.Prepend(this);
}

/// <summary>
/// The part of a problem's infinite tree that is worth drawing: the nodes no farther than Babai's point, those that a
/// search visited, and the next child of each. So different decoders are mostly drawn on the same tree.
/// </summary>
internal sealed class SearchTree
{
    private const int MostNodes = 150;

    private readonly SearchProblem _problem;
    private readonly IReadOnlyList<SearchStep> _steps;
    private readonly double _squaredRadius;
    private int _columns;

    public SearchTree(SearchProblem problem, IReadOnlyList<SearchStep> steps)
    {
        (_problem, _steps, _squaredRadius) = (problem, steps, new BabaiDecoder().Decode(problem).SquaredDistance);
        Grow(Root, []);
        Visits = [.. steps.Select(step => step.Path.Aggregate(Root, (node, choice) => node.Children.First(child => child.Choice == choice)))];
    }

    public TreeNode Root { get; } = new(null, 0, 0);

    /// <summary>Every node but the root.</summary>
    public List<TreeNode> Nodes { get; } = [];

    /// <summary>The search's nodes in order, revisits included.</summary>
    public IReadOnlyList<TreeNode> Visits { get; }

    public int Depth => _problem.Dimension;

    private void Grow(TreeNode node, long[] path)
    {
        int level = Depth - 1 - node.Depth;
        double centre = _problem.Centre(level, [.. new double[level + 1], .. Enumerable.Reverse(path).Select(choice => (double)choice)]);
        var visited = _steps.Where(step => step.Path.Count == path.Length + 1 && step.Path.Take(path.Length).SequenceEqual(path)).Select(step => step.Path[^1]).ToHashSet();
        bool inside = true;
        for (double choice = Math.Round(centre); inside; choice = Tree.NextAround(centre, choice))
        {
            var child = new TreeNode(node, (long)choice, node.SquaredDistance + _problem.Weight(level) * Math.Pow(choice - centre, 2));
            node.Children.Add(child);
            Nodes.Add(child);
            Require.That(Nodes.Count <= MostNodes, "problem", $"has a tree of more than {MostNodes} nodes, too many to draw. Trace lists the nodes of a larger search.");
            inside = visited.Remove(child.Choice) || visited.Count > 0 || child.SquaredDistance <= _squaredRadius * (1 + 1e-9);
            if (inside && level > 0)
            {
                Grow(child, [.. path, child.Choice]);
            }
            else
            {
                child.Column = _columns++;
            }
        }

        node.Column = (node.Children[0].Column + node.Children[^1].Column) / 2;
    }
}
