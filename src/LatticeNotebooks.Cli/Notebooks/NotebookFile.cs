using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using LatticeNotebooks.Interactive;

namespace LatticeNotebooks.Cli;

/// <summary>One cell, numbered from 1 among all of its notebook's cells.</summary>
internal sealed record Cell(int Number, string Type, string Source)
{
    public bool IsCode => Type == "code";

    /// <summary>Null until the cell has run.</summary>
    public IReadOnlyList<CellOutput>? Outputs { get; set; }
}

/// <summary>An .ipynb file. Writing replaces the outputs and keeps everything else that an editor stored in it.</summary>
internal sealed class NotebookFile
{
    private static readonly JsonSerializerOptions AsJupyterWrites = new()
    {
        WriteIndented = true,
        IndentSize = 1,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly JsonNode _json;

    private NotebookFile(string path, JsonNode json)
    {
        (Location, _json) = (path, json);
        Cells = [.. json["cells"]!.AsArray().Select((cell, i) => new Cell(i + 1, (string?)cell?["cell_type"] ?? throw new JsonException($"Cell {i + 1} has no cell_type."), Text(cell!["source"])))];
    }

    public string Location { get; }

    public string Name => Path.GetFileNameWithoutExtension(Location);

    public IReadOnlyList<Cell> Cells { get; }

    public static NotebookFile Read(string path)
    {
        if (new FileInfo(path).Length > Limits.FileBytes)
        {
            throw new LimitExceededException($"{path} is larger than {Limits.FileBytes >> 20} MB.");
        }

        try
        {
            var json = JsonNode.Parse(File.ReadAllText(path));
            return json?["cells"] is JsonArray && (int?)json["nbformat"] == 4 ? new NotebookFile(path, json) : throw new JsonException("It needs nbformat 4 and a list of cells.");
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException($"{path} is not a Jupyter notebook. {e.Message}", e);
        }
    }

    public void Write(string path)
    {
        foreach (var (index, cell) in Cells.Where(cell => cell.IsCode).Index())
        {
            var stored = _json["cells"]![cell.Number - 1]!;
            stored["execution_count"] = cell.Outputs is null ? null : index + 1;
            stored["outputs"] = new JsonArray([.. (cell.Outputs ?? []).Select(output => output.ToJson())]);
        }

        OutputFile.Write(path, _json.ToJsonString(AsJupyterWrites) + "\n");
    }

    private static string Text(JsonNode? source) => source is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string?)source ?? "";
}
