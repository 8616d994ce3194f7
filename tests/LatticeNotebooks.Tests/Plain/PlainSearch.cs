using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks.Plain;

/// <summary>The textbook searches for min |t − R·z|², written to be read. Each returns null if it runs into the time-out.</summary>
internal sealed class PlainSearch(Matrix<double> r, Vector<double> t, long timeOut)
{
    private static readonly Node Root = new(null, 0, [], 0);

    public long Nodes { get; private set; }

    public double[]? Babai()
    {
        Node node = Root;
        while (!IsLeaf(node) && Count())
        {
            node = Child(node, 0);
        }

        return IsLeaf(node) ? node.Choices : null;
    }

    public double[]? Stack(double bias)
    {
        // The deeper node wins a tie, as it must at an infinite bias.
        var stack = new PriorityQueue<Node, (double, int)>();
        void Push(Node node) => stack.Enqueue(node, (-Metric(node, bias), -node.Choices.Length));
        Push(Child(Root, 0));
        while (Count())
        {
            Node best = stack.Dequeue();
            if (IsLeaf(best))
            {
                return best.Choices;
            }

            Push(Child(best, 0));
            Push(Child(best.Parent!, best.Rank + 1));
        }

        return null;
    }

    public double[]? Fano(double bias, double step)
    {
        double threshold = 0;
        Node here = Root, ahead = Child(Root, 0);
        while (true)
        {
            if (Metric(ahead, bias) >= threshold)
            {
                if (!Count() || IsLeaf(ahead))
                {
                    return Nodes > timeOut ? null : ahead.Choices;
                }

                bool firstVisit = Metric(here, bias) < threshold + step;
                while (firstVisit && Metric(ahead, bias) >= threshold + step)
                {
                    threshold += step;
                }

                (here, ahead) = (ahead, Child(ahead, 0));
            }
            else if (here.Parent is Node parent && Metric(parent, bias) >= threshold)
            {
                (here, ahead) = (parent, Child(parent, here.Rank + 1));
            }
            else
            {
                threshold -= step;
                ahead = Child(here, 0);
            }
        }
    }

    public double[]? Sphere()
    {
        Node? best = null;
        Explore(Root, () => best?.Distance ?? double.PositiveInfinity, leaf => best = leaf);
        return Nodes > timeOut ? null : best!.Choices;
    }

    public double[]? FixedSphere(double squaredRadius)
    {
        List<Node> leaves = [];
        for (; leaves.Count == 0 && Nodes <= timeOut; squaredRadius *= 2)
        {
            Explore(Root, () => squaredRadius, leaves.Add);
        }

        return Nodes > timeOut ? null : leaves.MinBy(leaf => leaf.Distance)!.Choices;
    }

    private static double Metric(Node node, double bias) => bias * node.Choices.Length - node.Distance;

    private void Explore(Node node, Func<double> squaredRadius, Action<Node> found)
    {
        for (Node child = Child(node, 0); child.Distance < squaredRadius() && Count(); child = Child(node, child.Rank + 1))
        {
            if (IsLeaf(child))
            {
                found(child);
            }
            else
            {
                Explore(child, squaredRadius, found);
            }
        }
    }

    private bool Count() => ++Nodes <= timeOut;

    private bool IsLeaf(Node node) => node.Choices.Length == t.Count;

    /// <summary>The child of a given rank: 0 is the nearest integer, and then they alternate around it.</summary>
    private Node Child(Node parent, int rank)
    {
        int level = t.Count - 1 - parent.Choices.Length;
        double rest = t[level];
        for (int i = 0; i < parent.Choices.Length; i++)
        {
            rest -= r[level, level + 1 + i] * parent.Choices[i];
        }

        double centre = rest / r[level, level], nearest = Math.Round(centre);
        double value = nearest + (rank + 1) / 2 * (rank % 2 == 1 ? 1 : -1) * (centre >= nearest ? 1 : -1);
        return new Node(parent, rank, [value, .. parent.Choices], parent.Distance + Math.Pow(rest - r[level, level] * value, 2));
    }

    /// <summary>The choices are the last coordinates of z.</summary>
    private sealed record Node(Node? Parent, int Rank, double[] Choices, double Distance);
}
