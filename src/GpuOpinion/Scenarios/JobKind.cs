using System.Collections;

namespace GpuOpinion.Scenarios;

/// <summary>
/// Jobs of one kind take the same paths through the kernels at about the same pace, so what was checked or timed on one
/// holds for the others. Every declared setting has a say, so a new one cannot be forgotten.
/// </summary>
internal static class JobKind
{
    /// <summary>A text that is the same for the jobs of one kind.</summary>
    public static string Of(Scenario scenario)
    {
        IEnumerable<Parameter> settings = Parameters.All.Where(setting => !setting.OnlyPicksRuns);
        IEnumerable<string> kinds = settings.Select(setting => OfValue(setting.Value(scenario)));
        return string.Join(' ', kinds.Append(OfValue(scenario.Draws.Supply is not null)));
    }

    /// <summary>
    /// A choice counts as it is, and a size by its power of two. Code sets a real number apart only at 0, 1 or 2.
    /// </summary>
    private static string OfValue(object? value) => value switch
    {
        null => "none",
        bool or Enum => $"{value}",
        long size => Invariant($"2^{long.Log2(size)}"),
        double number => number is 0 or 1 or 2 ? Invariant($"{number}") : "real",
        IEnumerable items => OfList([.. items.Cast<object?>()]),
        _ => value.GetType().Name,
    };

    private static string OfList(object?[] items)
    {
        string kinds = string.Join(',', items.Select(OfValue).Distinct());
        return items.Length == 0 ? "none" : $"{OfValue((long)items.Length)}({kinds})";
    }
}
