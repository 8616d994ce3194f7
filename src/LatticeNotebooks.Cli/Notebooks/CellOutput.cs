using System.Text.Json.Nodes;

namespace LatticeNotebooks.Cli;

/// <summary>One output of a cell, as the notebook format has them.</summary>
internal abstract record CellOutput
{
    public abstract JsonObject ToJson();
}

/// <summary>What a cell printed to <c>stdout</c> or <c>stderr</c>.</summary>
internal sealed record Printed(string Stream, string Text) : CellOutput
{
    public override JsonObject ToJson() => new() { ["name"] = Stream, ["output_type"] = "stream", ["text"] = Text };
}

/// <summary>A displayed value, by MIME type. <paramref name="Id"/> lets the cell update it later.</summary>
internal sealed record Displayed(IReadOnlyDictionary<string, string> Formats, string? Id) : CellOutput
{
    /// <summary>The figure or table as it was when shown, for the report's files.</summary>
    public Exhibit? Exhibit { get; init; }

    public override JsonObject ToJson() => new()
    {
        ["data"] = new JsonObject(Formats.Select(format => KeyValuePair.Create(format.Key, format.Key.EndsWith("json", StringComparison.Ordinal) ? JsonNode.Parse(format.Value) : (JsonNode)format.Value))),
        ["metadata"] = new JsonObject(),
        ["output_type"] = "display_data",
    };
}

/// <summary>Why a cell failed.</summary>
internal sealed record Failure(string Message) : CellOutput
{
    public override JsonObject ToJson() => new() { ["ename"] = "Error", ["evalue"] = Message, ["output_type"] = "error", ["traceback"] = new JsonArray(Message) };
}
