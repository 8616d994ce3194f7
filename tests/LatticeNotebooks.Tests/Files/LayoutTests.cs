using System.Globalization;
using System.Numerics;

namespace LatticeNotebooks.Tests;

/// <summary>
/// Labels, brackets, real and imaginary columns, and axes: read rightly, or refused with what settles them.
/// </summary>
public sealed class LayoutTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly StringWriter _warnings = new();

    public void Dispose()
    {
        _folder.Dispose();
        _warnings.Dispose();
    }

    [Theory]
    [InlineData("[[2. 1.]\n [0. 3.]]", "1.1 2.9")]
    [InlineData("[[2.0e+00 1.0e+00]\n [0.0e+00 3.0e+00]]", "[1.1 2.9]")]
    [InlineData("array([[2., 1.],\n       [0., 3.]], dtype=float32)", "array([1.1, 2.9])")]
    [InlineData("[[2 1];[0 3]]", "[1.1, 2.9]~")]
    [InlineData("[[2 0][1 3]]", "(1.1, 2.9)")]
    [InlineData("[[2 0]\n[1 3]]", "{1.1`20, 29*^-1}")]
    [InlineData("Mat([2, 1; 0, 6/2])", "(11/10, 29/10)")]
    [InlineData("0,1\n2.0,1.0\n0.0,3.0", "0\n1.1\n2.9")]
    [InlineData("0,1\n2,1\n0,3", "0,1\n1.1,2.9")]
    [InlineData("0,2.0,1.0\n1,0.0,3.0", "1.1\n2.9")]
    [InlineData("     0    1\n0  2.0  1.0\n1  0.0  3.0", "     0\n0  1.1\n1  2.9")]
    [InlineData("\"V1\" \"V2\"\n\"1\" 2 1\n\"2\" 0 3", "\"x\"\n\"1\" 1.1\n\"2\" 2.9")]
    [InlineData("V1,V2\n1,2,1\n2,0,3", "index,t\n0,1.1\n1,2.9")]
    [InlineData("     [,1] [,2]\n[1,]    2    1\n[2,]    0    3", "1.1;2.9")]
    [InlineData("k,b1,b2\n1,2,1\n2,0,3", "1.1 2.9")]
    public void EveryLayoutGivesTheSameProblem(string basis, string target) =>
        Assert.Equal("2 0, 1 3, 1.1 2.9", Problem(Save(basis), target));

    [Theory]
    [InlineData("{{2, 0}, {1, 3}}")]
    [InlineData("[2 0]\n[1 3]")]
    [InlineData("(2, 0)\n(1, 3)")]
    [InlineData("[(2, 0), (1, 3)]")]
    [InlineData("Matrix(ZZ, [[2, 0],\n[1, 3]])")]
    [InlineData("[[2 0]\n [1 3]]")]
    public void ListsOfVectorsNeedTheirLayoutSaid(string basis)
    {
        Assert.Equal("2 0, 1 3, 1.1 2.9", Problem(Save(basis), "1.1 2.9", BasisVectors.Rows));
        Assert.Contains("--basis-vectors", Refusal(() => Problem(Save(basis), "1.1 2.9")));
    }

    [Theory]
    [InlineData("0,1\n1,0", "0\n2.5", "0 1, 1 0, 0 2.5")]
    [InlineData("Generator\n0,0.5\n1,0.5", "0\n2.5", "0 1, 0.5 0.5, 0 2.5")]
    [InlineData("0,1\n2.5,1.5\n0.5,3.5", "1 2 3", "0 2.5 0.5, 1 1.5 3.5, 1 2 3")]
    [InlineData("1 0 0\n2 1 0\n3 0 1", "0\n1.5\n2.5", "1 2 3, 0 1 0, 0 0 1, 0 1.5 2.5")]
    [InlineData("1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1", "1 2 3 4", "1 2 3 4, 0 1 0 0, 0 0 1 0, 0 0 0 1, 1 2 3 4")]
    public void NumbersThatMerelyCountUpStayData(string basis, string target, string expected) =>
        Assert.Equal(expected, Problem(Save(basis), target));

    [Theory]
    [InlineData("0,1\n2,1\n0,3", "0\n1\n2", TableLabels.Header, "2 0, 1 3, 1 2", "0 2 0, 1 1 3, 0 1 2")]
    [InlineData("My basis\n1 2 1\n2 0 3\n3 0 0", "1 2 3", TableLabels.Rows, "2 0 0, 1 3 0, 1 2 3",
        "1 2 3, 2 0 0, 1 3 0, 1 2 3")]
    public void LabelsThatCouldBeDataAreSettledByTheUser(
        string basis, string target, TableLabels labels, string without, string with)
    {
        Assert.Contains(
            $"--file-labels {labels.ToString().ToLowerInvariant()}", Refusal(() => Problem(Save(basis), target)));
        Assert.Equal(without, Problem(Save(basis) with { Labels = labels }, target));
        Assert.Equal(with, Problem(Save(basis) with { Labels = TableLabels.None }, target));
    }

    [Theory]
    [InlineData("real,imag\n1,2\n3,4\n5,6\n7,8", null)]
    [InlineData(",Im(h),Re(h)\n0,2,1\n1,4,3\n2,6,5\n3,8,7", null)]
    [InlineData("# real imag\n1 2\n3 4\n5 6\n7 8", null)]
    [InlineData("packet,rx,tx,real,imag\n9,1,1,1,2\n9,1,2,3,4\n9,2,1,5,6\n9,2,2,7,8", null)]
    [InlineData("time,rx,re1,im1,re2,im2\n0.5,0,1,2,3,4\n0.5,1,5,6,7,8", null)]
    [InlineData("{\n\"snr\": [1, 2, 3], \"H\": {\"re\": [[1, 3], [5, 7]],\n\"im\": [[2, 4], [6, 8]]}}", null)]
    [InlineData("I;Q\n1;2\n3;4\n5;6\n7;8", null)]
    [InlineData("re1,im1,re2,im2\n1,2,3,4\n5,6,7,8", null)]
    [InlineData("re,im,re,im\n1,2,3,4\n5,6,7,8", null)]
    [InlineData("ReH1,ReH2,ImH1,ImH2\n1,3,2,4\n5,7,6,8", null)]
    [InlineData("h11_re,h11_im,h12_re,h12_im,h21_re,h21_im,h22_re,h22_im\n1,2,3,4,5,6,7,8", null)]
    [InlineData("h11,h21,h12,h22\n1+2i,5+6i,3+4i,7+8i", null)]
    [InlineData("0,1\n(1+2j),(3+4j)\n(5+6j),(7+8j)", null)]
    [InlineData("(1.0,2.0) (3.0,4.0)\n(5.0,6.0) (7.0,8.0)", null)]
    [InlineData("( 1., 2.),( 3., +4e0)\n( 5., 6.),( 7., 8.)", null)]
    [InlineData("[(1,2) (3,4); (5,6) (7,8)]", null)]
    [InlineData("[[[1. +2.j 3. +4.j]\n  [5. +6.j 7. +8.j]]]", null)]
    [InlineData("{{1 + 2 I, 3 + 4*I}, {5 + 6 I, 7 + 8 I}}", null)]
    [InlineData("[[(1+2j), (3+4j)], [(5+6j), (7+8j)]]", null)]
    [InlineData("[[[[1, 2], [3, 4]], [[5, 6], [7, 8]]]]", "count,rx,tx,part")]
    [InlineData("1 2\n3 4\n5 6\n7 8", "count*rx*tx,part")]
    [InlineData("1 3 2 4\n5 7 6 8", "count*rx,part*tx")]
    [InlineData("1+2i 5+6i\n3+4i 7+8i", "tx,rx")]
    public void EveryLayoutGivesTheSameChannel(string text, string? axes)
    {
        var channel = Assert.Single(MatrixFile.ReadChannels(Save(text) with { Axes = axes }, 2, 2));
        Assert.Equal([new(1, 2), new(3, 4), new(5, 6), new Complex(7, 8)], channel.ToRowMajorArray());
        Assert.Empty(_warnings.ToString());
    }

    [Theory]
    [InlineData(
        "[[[1,2],[3,4],[5,6],[7,8]], [[1,2],[3,4],[5,6],[7,8]], [[1,2],[3,4],[5,6],[7,8]]]", "3 matrices of 4×2")]
    [InlineData("[[[1,2],[3,4]], [[1,2],[3,4],[5,6],[7,8]]]", "not as long as")]
    [InlineData("[[[[1, 2], [3, 4]], [[5, 6], [7, 8]]]]", "--file-axes count,rx,tx,part")]
    [InlineData("[[1. 2.]\n ...\n [3. 4.]]", "were not printed")]
    [InlineData("tx,rx,re,im\n1,1,1,2\n1,2,5,6\n2,1,3,4\n2,2,7,8", "line 3: the column 'tx' is out of step")]
    [InlineData("{\"H\": [[1, 2], [3, 4]]", "this JSON file is damaged")]
    [InlineData("magnitude,phase\n1,2\n3,4", "'phase' holds angles")]
    [InlineData("gain,real,imag\n5,1,2\n5,3,4", "'gain' is not one of a pair")]
    public void ChannelsThatWouldBeMisreadAreRefused(string text, string message) =>
        Assert.Contains(message, Refusal(() => MatrixFile.ReadChannels(Save(text), 2, 2)));

    [Theory]
    [InlineData("array([0.5 +1.j , 0.25-2.5j])")]
    [InlineData("{\"note\": \"a \\\"5 % off\\\" run # two\", \"re\": [[0.5, 0.25]], # real\n\"im\": [[1, -2.5]]}")]
    public void PaddingAndQuotedTextAreNotTakenApart(string text) => Assert.Equal(
        [new(0.5, 1), new(0.25, -2.5)], Assert.Single(MatrixFile.ReadChannels(Save(text), 1, 2)).ToRowMajorArray());

    [Fact]
    public void ChannelsWithNoImaginaryPartGetAWarning()
    {
        MatrixFile.ReadChannels(Save("1 2\n3 4"), 2, 2);
        Assert.Contains("no imaginary part", _warnings.ToString());
    }

    [Fact]
    public void NamedAxesUndoAnyPermutation()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++)
        {
            (string Name, int Size)[] axes =
                [("count", random.Next(1, 4)), ("rx", random.Next(1, 4)), ("tx", random.Next(1, 4)), ("part", 2)];
            int[] order = [0, 1, 2, 3], index = new int[4];
            random.Shuffle(order);
            string Item(int depth, int i)
            {
                index[order[depth]] = i;
                return List(depth + 1);
            }

            string List(int depth) => depth == 4
                ? (1000 * index[0] + 100 * index[1] + 10 * index[2] + index[3]).ToString(CultureInfo.InvariantCulture)
                : $"[{string.Join(',', Enumerable.Range(0, axes[order[depth]].Size).Select(i => Item(depth, i)))}]";

            var source = Save(List(0)) with { Axes = string.Join(',', order.Select(axis => axes[axis].Name)) };
            var channels = MatrixFile.ReadChannels(source, axes[1].Size, axes[2].Size);
            Assert.Equal(axes[0].Size, channels.Count);
            Assert.All(channels, (channel, k) => Assert.All(channel.EnumerateIndexed(), entry =>
                Assert.Equal(
                    new Complex(1, 1) * (1000 * k + 100 * entry.Item1 + 10 * entry.Item2) + Complex.ImaginaryOne,
                    entry.Item3)));
        }
    }

    [Fact]
    public void DamagedLayoutsAreReadOrRefusedButNeverCrash()
    {
        const string Alphabet = "012.,;/ \n\"[](){}+-ij#~";
        string[] samples =
        [
            "rx,tx,re,im\n0,0,1,2\n0,1,3,4\n1,0,5,6\n1,1,7,8", "{\"re\": [[1,2],[3,4]], \"im\": [[1,2],[3,4]]}",
            "[[[1,2],[3,4]],[[5,6],[7,8]]]", "0,1\n2.0,1.0\n0.0,3.0", "array([[1/2, 2], [3, 4]])",
            "(1,2) (3,4)\n(5,6) (7,8)",
            "\"V1\" \"V2\"\n\"1\" 2 1\n\"2\" 0 3", "[2 0]\n[1 3]", "# re im\n1 2\n3 4",
        ];
        var random = new Random(5);
        for (int trial = 0; trial < 300; trial++)
        {
            string text = samples[trial % samples.Length];
            for (int edit = random.Next(3); edit >= 0; edit--)
            {
                int at = random.Next(text.Length);
                string inserted = Alphabet.Substring(random.Next(Alphabet.Length), Math.Min(random.Next(3), 1));
                text = text[..at] + inserted + text[(at + 1)..];
            }

            var source = Save(text);
            Action[] readers =
            [
                () => MatrixFile.ReadChannels(source, 2, 2), () => MatrixFile.ReadDispersion(source),
                () => LatticeFile.ReadExact(source, BasisVectors.Rows, source),
                () => ReceivedFrames.Read(source, source),
            ];
            Assert.All(readers.Select(Record.Exception),
                error => Assert.True(error is null or InvalidDataException, $"{text}\n{error}"));
        }
    }

    private static string Refusal(Func<object> read) => Assert.Throws<InvalidDataException>(read).Message;

    private string Problem(ArraySource basis, string target, BasisVectors layout = BasisVectors.ByFormat)
    {
        var (vectors, point) = LatticeFile.ReadExact(basis, layout, Save(target, "target"));
        return string.Join(", ", vectors.Append(point).Select(vector => string.Join(' ', vector)));
    }

    private ArraySource Save(string text, string name = "array")
    {
        File.WriteAllText(_folder[name], text);
        return new ArraySource(_folder[name]) { FlagPrefix = "--file", Warnings = _warnings };
    }
}
