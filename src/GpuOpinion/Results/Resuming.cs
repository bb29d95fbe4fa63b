using GpuOpinion.Models;

namespace GpuOpinion.Results;

/// <summary>Decides whether the job in a folder is the one that is being resumed, and names what differs.</summary>
internal static class Resuming
{
    /// <summary>
    /// More runs are no difference: they extend an ensemble. Not so for a shard, whose bounds they would move.
    /// </summary>
    public static IEnumerable<string> Differences(Scenario saved, Scenario wanted, Shard? shard) =>
        UsedSettings.Differences(
            saved, shard is null && wanted.Runs > saved.Runs ? wanted with { Runs = saved.Runs } : wanted);

    public static IEnumerable<string> Difference(string name, string? saved, string? wanted) =>
        saved == wanted
            ? []
            : [$"{name} ({Input.Text.Quote(saved ?? "none")} against {Input.Text.Quote(wanted ?? "none")})"];

    public static void RequireSameJob(string folder, string[] differences)
    {
        if (differences.Length > 0)
        {
            throw new InputException(
                $"resume: the job in {folder} differs from this one in {string.Join(", ", differences)}. "
                    + "Give its settings, or another folder.");
        }
    }
}
