using Microsoft.Data.Analysis;

namespace LatticeNotebooks.Interactive;

/// <summary>A DataFrame on display under the name of its CSV file.</summary>
internal sealed record PublishedTable(string Name, DataFrame Frame);
