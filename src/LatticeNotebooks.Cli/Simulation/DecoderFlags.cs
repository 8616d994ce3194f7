using System.CommandLine;

namespace LatticeNotebooks.Cli;

/// <summary>The flags of <c>simulate</c> that choose the receiver.</summary>
internal sealed class DecoderFlags(Flags flags)
{
    private readonly Option<string> _decoder = flags.Choice("--decoder", "The search. linear is ZF behind the naive front end, and MMSE otherwise.",
        ["stack", "fano", "sphere", "fixed-sphere", "babai", "ml", "linear", "v-blast", "k-best"]);

    private readonly Option<string> _frontEnd = flags.Choice("--front-end", "The filter before the search.", ["mmse-dfe", "naive"], "frontEnd");
    private readonly Option<string> _reduction = flags.Choice("--reduction", "Reduce the basis for each channel.", ["none", "lll"]);
    private readonly Option<double?> _bias = flags.Number("--bias", "b of the stack and Fano decoders, from 0 to inf.", 0.6);
    private readonly Option<double?> _step = flags.Number("--step", "The Fano decoder's threshold step δ.", 1);
    private readonly Option<string?> _zeta = flags.Add(new Option<string?>("--zeta") { Description = "ζ for a stack decoder with variable bias, such as 1.5,0.5.", HelpName = "LIST" });
    private readonly Option<double?> _phi = flags.Number("--phi", "φ of the variable bias.", 1);
    private readonly Option<int?> _survivors = flags.Integer("--survivors", "K of the K-best decoder.", 16);
    private readonly Option<long?> _timeOut = flags.Count("--time-out", "The most nodes for one frame. A time-out is a frame error.", 1_000_000, "TimeOut");

    public LatticeDecoder Read(ParseResult parsed)
    {
        string? kind = parsed.GetValue(_decoder);
        parsed.RequireAtMostOne(_bias, _zeta);
        parsed.RequireOnlyIf(kind == "stack", "--decoder stack", _zeta);
        parsed.RequireOnlyIf(parsed.Has(_zeta), _zeta.Name, _phi);
        parsed.RequireOnlyIf(kind == "fano", "--decoder fano", _step);
        parsed.RequireOnlyIf(kind == "k-best", "--decoder k-best", _survivors);

        // A bias is accepted with every decoder, so that a script can loop over them.
        double bias = Require.NotNegative(parsed.Value(_bias), _bias.Name);
        FrontEnd? front = !parsed.Has(_frontEnd) ? null : parsed.GetValue(_frontEnd) == "naive" ? FrontEnd.Naive : FrontEnd.MmseDfe;
        Reduction reduction = parsed.GetValue(_reduction) == "lll" ? Reduction.Lll : Reduction.None;
        long limit = parsed.Value(_timeOut);
        return kind switch
        {
            "fano" => new FanoDecoder(bias, parsed.Value(_step)) { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            "sphere" => new SphereDecoder { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            "fixed-sphere" => new FixedRadiusSphereDecoder { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            "babai" => new BabaiDecoder { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            "ml" => new MaximumLikelihoodDecoder { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            "linear" => new LinearDecoder { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            "v-blast" => new OrderedDfeDecoder { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            "k-best" => new KBestDecoder(parsed.Value(_survivors)) { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            _ when parsed.GetValue(_zeta) is string zeta =>
                new VariableBiasDecoder(new BiasProfile(Flags.Numbers(_zeta.Name, zeta), parsed.Value(_phi))) { FrontEnd = front, Reduction = reduction, TimeOut = limit },
            _ => new StackDecoder(bias) { FrontEnd = front, Reduction = reduction, TimeOut = limit },
        };
    }
}
