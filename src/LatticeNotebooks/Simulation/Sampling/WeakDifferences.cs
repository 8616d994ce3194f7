using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace LatticeNotebooks;

/// <summary>
/// The differences of codewords that are nearest to losing rank. A channel that is strong except along one of them still causes errors.
/// Such channels can hold a third of the error rate at 40 dB, yet one random direction in a million finds them, so they are aimed at.
/// </summary>
internal static class WeakDifferences
{
    /// <summary>Above this, errors spread over more differences than can be listed.</summary>
    private const int LargestDimension = 16;

    private const double Candidates = 400_000;
    private const long NodeLimit = 4_000_000;
    private const int Kept = 192;

    /// <summary>Chernoff's bound has exp(−ρ|HΔ|²/4). Far above the ranking's gain, a Gram matrix would lose too many digits.</summary>
    private const double GainOverRho = 0.25, RankingGain = 2500, LargestGain = 1e8;

    /// <summary>Below 1, this favours the lesser differences, whose tilts less often end in an error.</summary>
    private const double Flattening = 0.6;

    private static readonly ConditionalWeakTable<Link, double[][]> Found = [];

    /// <summary>Tilts with shares that sum to <paramref name="share"/>; none where they would not help.</summary>
    public static List<(double Share, Tilt Tilt)> Tilts(Link? link, double rho, double share)
    {
        if (link is not { MultiplexingGain: null, Code: { TransmitAntennas: > 1, Dimension: <= LargestDimension } code })
        {
            return [];
        }

        double gain = Math.Min(GainOverRho * rho, LargestGain);
        double[][] differences = Found.GetValue(link, Find);
        double[] logs = [.. differences.Select(difference => Flattening * LogImportance(link, difference, gain))];
        double most = logs.DefaultIfEmpty().Max(), total = logs.Sum(log => Math.Exp(log - most));
        return [.. differences.Zip(logs, (difference, log) => (share * Math.Exp(log - most) / total, new Tilt(difference, code.TransmitAntennas, gain))).Where(tilt => tilt.Item1 > 1e-6)];
    }

    /// <summary>Chernoff's bound on the pairwise error rate behind the MMSE-DFE front end.</summary>
    private static double LogImportance(Link link, ReadOnlySpan<double> difference, double gain) =>
        -Dense.Dot(difference, difference) / 4 - link.Channel.ReceiveAntennas * Math.Log(Tilt.Determinant(difference, link.Code.TransmitAntennas, gain));

    private static double[][] Find(Link link)
    {
        Matrix<double> basis = link.Code.Generator * Quantizer.LllTransform(link.Code.Generator);
        var tree = Tree.Of(Triangular.Decompose(basis).Factor);
        double radius = Lattice.EffectiveRadiusOf(tree.LogVolume(), tree.Size) * Math.Pow(Candidates, 1.0 / tree.Size);
        var ranking = new Ranking(link, basis.ToColumnMajorArray(), new double[basis.RowCount], new());
        new Enumerator(tree.Size).Enumerate(tree, radius * radius, NodeLimit, ref ranking);
        return [.. ranking.Best.UnorderedItems.OrderByDescending(item => item.Priority).SelectMany(item => new[] { item.Element, [.. item.Element.Select(entry => -entry)] })];
    }

    private readonly record struct Ranking(Link Link, double[] Basis, double[] Difference, PriorityQueue<double[], double> Best) : IEnumerationVisitor
    {
        public double Leaf(ReadOnlySpan<double> point, double squaredDistance, double squaredRadius)
        {
            // Δ and −Δ are equally weak.
            int last = point.Length - 1;
            while (last > 0 && point[last] == 0)
            {
                last--;
            }

            if (point[last] > 0)
            {
                Dense.Multiply(Basis, point, Difference);
                double importance = LogImportance(Link, Difference, RankingGain);
                if (Best.Count < Kept)
                {
                    Best.Enqueue([.. Difference], importance);
                }
                else if (Best.TryPeek(out _, out double least) && importance > least)
                {
                    Best.DequeueEnqueue([.. Difference], importance);
                }
            }

            return squaredRadius;
        }

        public void Node(int level, ReadOnlySpan<double> point, double squaredDistance)
        {
        }
    }
}
