namespace LatticeNotebooks;

/// <summary>A broken rule, kept apart from the parameter's name so that the command line can put its own flag there.</summary>
internal sealed class ParameterException(string parameter, string rule) : ArgumentException(rule, parameter)
{
    public string Rule { get; } = rule;

    public override string Message => $"{ParamName} {Rule}";
}
