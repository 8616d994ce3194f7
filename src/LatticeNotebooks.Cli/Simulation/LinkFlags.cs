using System.CommandLine;

namespace LatticeNotebooks.Cli;

/// <summary>The flags of <c>simulate</c> that choose the code and the channel.</summary>
internal sealed class LinkFlags(Flags flags)
{
    private readonly Option<int?> _transmit = flags.Integer("--tx", "Transmit antennas M.", 2, "transmitAntennas");
    private readonly Option<int?> _receive = flags.Integer("--rx", "Receive antennas N.", 2, "receiveAntennas");
    private readonly Option<string> _code = flags.Choice("--code", "A nested LAST code, or Gray QAM: uncoded or in a block code.", ["last", "qam", "alamouti", "golden"]);
    private readonly Option<int?> _length = flags.Integer("--length", "Channel uses T of a LAST code.", 3);
    private readonly Option<int?> _nesting = flags.Integer("--nesting", "Q in Λc = Λs/Q, so that R = 2M·log₂Q.", 2);
    private readonly Option<double?> _rate = flags.Number("--rate", "R in bits per channel use, in place of --nesting.", null);
    private readonly Option<double?> _gain = flags.Number("--multiplexing-gain", "r for a rate that scales as r·log₂ρ, in place of --nesting.", null, "multiplexingGain");
    private readonly Option<string?> _generator = flags.File("--generator", "The shaping lattice at any scale, 2MT×2MT. Its basis is used as given. Without it, a built-in code.");
    private readonly Option<string> _layout = flags.Choice("--basis-vectors", "Where the generator's basis vectors are. auto: rows in fplll's format, otherwise columns.", ["auto", "columns", "rows"]);
    private readonly Option<int?> _order = flags.Integer("--order", "Points in the QAM constellation.", 16);
    private readonly Option<string> _channel = flags.Choice("--channel", "The fading.", ["rayleigh", "awgn", "rician", "correlated"]);
    private readonly Option<string?> _matrices = flags.File("--channel-file", "Measured N×M matrices, in place of --channel.", "matrices");
    private readonly Option<bool> _normalise = flags.Add(new Option<bool>("--normalise") { Description = "Scale the measured matrices to a mean gain of 1, which removes their path loss." });
    private readonly Option<double?> _factor = flags.Number("--rician-factor", "K of a Rician channel, as a power ratio.", 1, "factor");
    private readonly Option<double?> _transmitCorrelation = flags.Number("--tx-correlation", "Correlation of neighbouring transmit antennas.", 0, "transmitCorrelation");
    private readonly Option<double?> _receiveCorrelation = flags.Number("--rx-correlation", "Correlation of neighbouring receive antennas.", 0, "receiveCorrelation");

    public IEnumerable<string> InputFiles(ParseResult parsed) => new[] { parsed.GetValue(_generator), parsed.GetValue(_matrices) }.OfType<string>();

    public Link Read(ParseResult parsed)
    {
        int antennas = Require.InRange(parsed.Value(_transmit), 1, Limits.TransmitAntennas, _transmit.Name);
        Channel channel = ReadChannel(parsed, antennas);
        var link = new Link(parsed.GetValue(_code) == "last" ? ReadLastCode(parsed, antennas) : ReadQamCode(parsed, antennas), channel);
        return parsed.GetValue(_gain) is double gain ? link.WithMultiplexingGain(gain) : link;
    }

    private LastCode ReadLastCode(ParseResult parsed, int antennas)
    {
        parsed.RequireAtMostOne(_nesting, _rate, _gain);
        parsed.RequireOnlyIf(false, "a QAM --code", _order);
        parsed.RequireOnlyIf(parsed.Has(_generator), _generator.Name, _layout);
        BasisVectors layout = parsed.GetValue(_layout) switch { "rows" => BasisVectors.Rows, "columns" => BasisVectors.Columns, _ => BasisVectors.ByFormat };
        LastCode code = parsed.GetValue(_generator) is string path
            ? LastCode.FromGenerator(MatrixFile.ReadBasis(path, layout), antennas, parsed.Value(_length), parsed.Value(_nesting))
            : LastCode.BuiltIn(antennas, parsed.Value(_length), parsed.Value(_nesting));
        return parsed.GetValue(_rate) is double rate ? code.WithRate(rate) : code;
    }

    private QamCode ReadQamCode(ParseResult parsed, int antennas)
    {
        parsed.RequireOnlyIf(false, "--code last", _length, _nesting, _rate, _gain, _generator, _layout);
        string? family = parsed.GetValue(_code);
        Require.That(family == "qam" || antennas == 2, _transmit.Name, $"must be 2 for --code {family}, but is {antennas}.");
        int order = parsed.Value(_order);
        return family switch { "alamouti" => QamCode.Alamouti(order), "golden" => QamCode.Golden(order), _ => QamCode.Uncoded(antennas, order) };
    }

    private Channel ReadChannel(ParseResult parsed, int transmit)
    {
        string? kind = parsed.GetValue(_channel);
        int receive = Require.InRange(parsed.Value(_receive), 1, Limits.ReceiveAntennas, _receive.Name);
        parsed.RequireAtMostOne(_channel, _matrices);
        parsed.RequireOnlyIf(parsed.Has(_matrices), _matrices.Name, _normalise);
        parsed.RequireOnlyIf(kind == "rician", "--channel rician", _factor);
        parsed.RequireOnlyIf(kind == "correlated", "--channel correlated", _transmitCorrelation, _receiveCorrelation);
        Require.That(kind != "awgn" || receive == transmit || !parsed.Has(_receive), _receive.Name, $"must equal --tx on the AWGN channel, but is {receive}.");
        return parsed.GetValue(_matrices) is string path ? ReadMeasured(parsed, new MeasuredChannel(MatrixFile.ReadChannels(path, receive, transmit))) : kind switch
        {
            "awgn" => new AwgnChannel(transmit),
            "rician" => new RicianChannel(receive, parsed.Value(_factor)),
            "correlated" => CorrelatedChannel.Exponential(transmit, receive, parsed.Value(_transmitCorrelation), parsed.Value(_receiveCorrelation)),
            _ => new RayleighChannel(receive),
        };
    }

    private MeasuredChannel ReadMeasured(ParseResult parsed, MeasuredChannel channel)
    {
        if (parsed.GetValue(_normalise))
        {
            return channel.Normalised();
        }

        if (channel.MeanGain is > 0 and (< 0.25 or > 4))
        {
            parsed.InvocationConfiguration.Error.WriteLine(FormattableString.Invariant(
                $"warning: the matrices have a mean gain of {10 * Math.Log10(channel.MeanGain):0.#} dB, which adds to every SNR. {_normalise.Name} removes it."));
        }

        return channel;
    }
}
