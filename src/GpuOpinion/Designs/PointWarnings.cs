namespace GpuOpinion.Designs;

/// <summary>Picks the first warning of each kind, since every point may draw one with other numbers.</summary>
internal sealed class PointWarnings
{
    private const int MostKinds = 10;

    private readonly HashSet<string> kinds = [];

    public bool IsNew(string warning) => kinds.Count < MostKinds && kinds.Add(string.Concat(warning.Where(IsWording)));

    /// <summary>Leaves out numbers, with their exponents.</summary>
    private static bool IsWording(char c) => char.IsLetter(c) && c is not ('e' or 'E');
}
