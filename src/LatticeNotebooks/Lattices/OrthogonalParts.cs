namespace LatticeNotebooks;

/// <summary>Splits a basis into groups at right angles to each other. Searching them apart makes Zⁿ cost n steps, not 2ⁿ.</summary>
internal static class OrthogonalParts
{
    /// <summary>The indices of each group's vectors, ascending.</summary>
    public static List<int[]> Of(int count, Func<int, int, bool> areOrthogonal)
    {
        var parts = new List<int[]>();
        for (int vector = 0; vector < count; vector++)
        {
            var touched = parts.FindAll(part => !part.All(other => areOrthogonal(vector, other)));
            parts.RemoveAll(touched.Contains);
            parts.Add([.. touched.SelectMany(part => part).Order(), vector]);
        }

        return parts;
    }
}
