using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace LatticeNotebooks;

/// <summary>A code on a channel. Its methods take one frame through each step; <see cref="Simulate"/> takes millions.</summary>
public sealed class Link
{
    private readonly Lazy<int> _firstSingular;

    /// <summary>A link at the code's own rate.</summary>
    public Link(SpaceTimeCode code, Channel channel)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(channel);
        channel.RequireFits(code.TransmitAntennas);
        (Code, Channel) = (code, channel);
        _firstSingular = new(() => channel.Representatives(code.TransmitAntennas)
            .Select((matrix, index) => IsSingular(matrix) ? index : -1).FirstOrDefault(index => index >= 0, -1));
    }

    /// <summary>The code.</summary>
    public SpaceTimeCode Code { get; }

    /// <summary>The channel.</summary>
    public Channel Channel { get; }

    /// <summary>r if the rate scales as R = r·log₂ρ; null at a fixed rate.</summary>
    public double? MultiplexingGain { get; private init; }

    /// <summary>Whether the naive front end can serve every draw of the channel.</summary>
    internal bool IsInvertible => _firstSingular.Value < 0;

    /// <summary>
    /// The link whose coding lattice is Λs/Q with Q = ρ^(r/2M) at each SNR, so that R = r·log₂ρ.
    /// Where Q is not whole the lattices are not nested: the codebook is the dithered Λc inside the cell of Λs, and only the point sent is right.
    /// </summary>
    /// <param name="multiplexingGain">r.</param>
    public Link WithMultiplexingGain(double multiplexingGain)
    {
        Require.That(Code is LastCode { Nesting: not null }, "code", $"must be a self-similar LAST code for its rate to scale.");
        Require.InRange(Require.Positive(multiplexingGain), 0, Code.TransmitAntennas, nameof(multiplexingGain));
        return new Link(Code, Channel) { MultiplexingGain = multiplexingGain };
    }

    /// <summary>R in bits per channel use.</summary>
    public double RateAt(Snr snr)
    {
        if (MultiplexingGain is not double gain)
        {
            return Code.Rate;
        }

        double rho = snr.Rho(Code.TransmitAntennas);
        Require.That(rho > 1 + 1e-6, nameof(snr), $"must give ρ = SNR/M above 1 for the rate r·log₂ρ to be positive, but is {snr}.");
        return gain * Math.Log2(rho);
    }

    /// <summary>A frame of a plain simulation: the same seed and index give the same message, dither, channel and noise.</summary>
    public Frame DrawFrame(Snr snr, long seed = 1, long index = 0)
    {
        SpaceTimeCode code = NestedCodeAt(snr);
        var draw = new FrameDraw(Code.TransmitAntennas, Channel, Code, seed, Sampling.Plain);
        draw.Draw(index);
        int[] message = code.MessageOf(draw.Point);
        RealVector? dither = (code as LastCode)?.Fold(code.Generator * RealVector.Build.Dense(draw.Point) - RealVector.Build.Dense(draw.Signal));
        Matrix<Complex> sent = code is LastCode last ? last.Encode(message, dither!) : ((QamCode)code).Encode(message);
        Matrix<Complex> channel = Matrix<Complex>.Build.DenseOfRowMajor(Channel.ReceiveAntennas, code.TransmitAntennas, draw.Channel);
        Matrix<Complex> noise = Matrix<Complex>.Build.DenseOfRowMajor(Channel.ReceiveAntennas, code.Length, draw.Noise);
        return new Frame(snr, message, dither, sent, channel, Gain(snr) * channel * sent + noise);
    }

    /// <summary>B·G: the basis of the lattice that the decoder sees through one channel matrix.</summary>
    public Matrix<double> Basis(Matrix<Complex> channel, Snr snr, FrontEnd frontEnd = FrontEnd.MmseDfe) =>
        Filters(channel, snr, frontEnd).Feedback * Code.Generator * GeneratorScaleAt(snr);

    /// <summary>The search problem of a frame.</summary>
    public SearchProblem Receive(Frame frame, FrontEnd frontEnd = FrontEnd.MmseDfe) => Receive(frame.Received, frame.Channel, frame.Snr, frame.Dither, frontEnd);

    /// <summary>The front end: filters the received signal, adds the dither back, and makes the lattice triangular.</summary>
    /// <param name="received">Y, N×T.</param>
    /// <param name="channel">H, N×M.</param>
    /// <param name="snr">The SNR at which Y was received.</param>
    /// <param name="dither">The transmitter's dither, for a nested code.</param>
    /// <param name="frontEnd">The filter.</param>
    public SearchProblem Receive(Matrix<Complex> received, Matrix<Complex> channel, Snr snr, RealVector? dither = null, FrontEnd frontEnd = FrontEnd.MmseDfe)
    {
        Require.That(received.RowCount == Channel.ReceiveAntennas && received.ColumnCount == Code.Length && received.ForAll(Complex.IsFinite),
            nameof(received), $"must be N×T = {Channel.ReceiveAntennas}×{Code.Length} finite numbers.");
        SpaceTimeCode code = NestedCodeAt(snr);
        double[] shift = code.ShiftOf(dither);
        (Matrix<double> forward, Matrix<double> feedback) = Filters(channel, snr, frontEnd);
        RealVector target = forward * RealModel.ToVector(received) + feedback * RealVector.Build.Dense(shift);
        var context = new KnownFrame(code, channel.ToRowMajorArray(), shift, snr.Rho(code.TransmitAntennas), RegulariserOf(frontEnd));
        return new SearchProblem(SearchProblem.TreeOf(feedback * code.Generator, target), context, (code as QamCode)?.Levels);
    }

    /// <summary>Decodes a frame behind the decoder's own front end.</summary>
    public Decision Decode(Frame frame, LatticeDecoder decoder)
    {
        RequireServes(decoder);
        return decoder.Decode(Receive(frame, decoder.FrontEndOn(this)));
    }

    /// <summary>The code and the channel.</summary>
    public override string ToString() =>
        $"{Code}; {Channel}" + (MultiplexingGain is null ? "" : FormattableString.Invariant($"; rate scaled to {MultiplexingGain}·log₂ρ"));

    internal double RegulariserOf(FrontEnd frontEnd) => frontEnd == FrontEnd.Naive ? 0 : Code.Regulariser;

    /// <summary>The coding lattice at an SNR over the code's own.</summary>
    internal double GeneratorScaleAt(Snr snr) => MultiplexingGain is null ? 1 : Math.Pow(2, (Code.Rate - RateAt(snr)) / (2 * Code.TransmitAntennas));

    /// <summary>The code in use at an SNR; null where a scaled rate gives lattices that are not nested.</summary>
    internal SpaceTimeCode? CodeAt(Snr snr) =>
        MultiplexingGain is null ? Code
        : LastCode.WholeNumberNear(Math.Pow(2, RateAt(snr) / (2 * Code.TransmitAntennas))) is int nesting and <= LastCode.LargestNesting
            ? ((LastCode)Code).WithNesting(nesting)
            : null;

    internal void RequireServes(LatticeDecoder decoder)
    {
        decoder.RequireFits(this);
        if (decoder.FrontEndOn(this) == FrontEnd.Naive)
        {
            RequireEnoughAntennas();
            Require.That(IsInvertible, "frontEnd",
                $"naive needs a channel of full rank M = {Code.TransmitAntennas}, but matrix {_firstSingular.Value + 1} is singular. MMSE-DFE works for any channel.");
        }
    }

    private void RequireEnoughAntennas() =>
        Require.That(2 * Channel.ReceiveAntennas * Code.Length >= Code.Dimension, "frontEnd",
            $"naive needs at least as many receive as transmit antennas (N ≥ M), but N = {Channel.ReceiveAntennas} and M = {Code.TransmitAntennas}. MMSE-DFE works for any N.");

    private SpaceTimeCode NestedCodeAt(Snr snr) =>
        CodeAt(snr) ?? throw Require.Violation(nameof(snr), $"must make Q = ρ^(r/2M) a whole number for a single frame to have a message, but is {snr}.");

    private double Gain(Snr snr) => Math.Sqrt(snr.Rho(Code.TransmitAntennas));

    private bool IsSingular(Matrix<Complex> channel) =>
        Triangular.FirstDependentColumn(Code.Dimension == Code.SignalLength
            ? RealModel.ToReal(channel, 1)
            : RealModel.ToReal(channel, Code.Length) * Code.Generator) >= 0;

    /// <summary>F and B of y′ = F·y + B·d. For MMSE-DFE they come from [√ρH; αI] = Q·B, and F is the transpose of Q's upper part.</summary>
    private (Matrix<double> Forward, Matrix<double> Feedback) Filters(Matrix<Complex> channel, Snr snr, FrontEnd frontEnd)
    {
        Channel.CheckedEntries(channel, Channel.ReceiveAntennas, Code.TransmitAntennas, nameof(channel));
        Matrix<double> faded = RealModel.ToReal(channel, Code.Length) * Gain(snr);
        if (frontEnd == FrontEnd.Naive)
        {
            RequireEnoughAntennas();
            Require.That(!IsSingular(channel), nameof(frontEnd), $"naive needs a channel of full rank, but this one is singular. MMSE-DFE works for any channel.");
            return (Matrix<double>.Build.DenseIdentity(faded.RowCount), faded);
        }

        (Matrix<double> rotation, Matrix<double> factor) = Triangular.Decompose(faded.Stack(Matrix<double>.Build.DenseIdentity(Code.SignalLength) * Code.Regulariser));
        return (rotation.SubMatrix(0, faded.RowCount, 0, Code.SignalLength).Transpose(), factor);
    }

    private sealed record KnownFrame(SpaceTimeCode Code, Complex[] Channel, double[] Shift, double Rho, double Regulariser) : IFrameContext
    {
        public Codebook Codebook => field ??= Code.CreateCodebook();

        public double GeneratorScale => 1;

        public Span<Complex> CopyChannel() => (Complex[])Channel.Clone();

        public void CopyShift(Span<double> shift) => Shift.CopyTo(shift);
    }
}
