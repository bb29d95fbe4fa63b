using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Starts;

namespace GpuOpinion.Cli;

/// <summary>A job's first lines: what its files held, and the start and the groups that its plan will run.</summary>
/// <param name="scenario">The job's, with its files read.</param>
/// <param name="society">Its plan's groups; null if each point of the job has its own.</param>
internal sealed class StartReport(Scenario scenario, Society? society)
{
    private const int MostGroups = 12;
    private const int MostNamed = 3;

    public IEnumerable<string> Lines => [.. OfStart(), .. OfGroups()];

    /// <summary>Null if no file of starting opinions was read.</summary>
    public JsonObject? Json => scenario.Origin.Reading is not { } start ? null : new JsonObject
    {
        ["answers"] = start.Answers,
        ["skipped"] = start.SkippedRows.Total,
        ["yes"] = start.Yes,
        ["no"] = start.No,
        ["middle"] = start.Middle,
        ["lead"] = start.Lead,
        ["mean_opinion"] = start.MeanOpinion,
        ["effective_sample"] = start.EffectiveSample,
        ["lead_as_run"] = Lead,
    };

    private double? Lead => society?.Groups.Sum(group => group.Weight * LeadOf(group));

    private double? Mean => society?.Groups.Sum(group => group.Weight * Bins.Mean(group.Start.Bins));

    private static double LeadOf(GroupPlan group) => Bins.Sides(group.Start.Bins).Yes - Bins.Sides(group.Start.Bins).No;

    private static string Shown(double? value, int digits) => Numbers.Show(Math.Round(value!.Value, digits) + 0.0);

    private IEnumerable<string> OfStart()
    {
        string replaced = scenario is { InitialLead: null, Origin.ReplacedLead: { } lead }
            ? $"it replaces the earlier initial-lead of {Numbers.Show(lead)}"
            : "";
        if (scenario.Origin.Reading is not { } start)
        {
            if (replaced.Length > 0)
            {
                yield return $"start: the scenario's own bins; {replaced}";
            }

            yield break;
        }

        bool isChanged = Math.Abs(Lead - start.Lead ?? 0) + Math.Abs(Mean - Bins.Mean(start.Bins) ?? 0) > 1e-9;
        string cause = scenario.InitialLead is null ? "the groups' own starts" : "initial-lead";
        string asRun = isChanged ? $"with {cause}, it is run with lead {Shown(Lead, 6)}, mean opinion {Shown(Mean, 4)}"
            : society is null && scenario.InitialLead is { } own ? $"initial-lead reweights it to {Numbers.Show(own)}"
            : "";
        string[] parts = [$"start: {start}", replaced, asRun];
        yield return string.Join("; ", parts.Where(part => part.Length > 0));
        if (start.EffectiveSample is { } sample)
        {
            double fewest = CampaignParameters.FewestRespondents / (society?.Groups.Min(group => group.Weight) ?? 1);
            bool isUsable = sample >= fewest && scenario.InitialSample is null;
            string use = Invariant($"; to allow for its sampling error, add --initial-sample {sample}");
            yield return Invariant($"start: the effective sample size is {sample}{(isUsable ? use : "")}");
        }
    }

    /// <summary>A key below a group's table belongs to that group alone, which is easily missed.</summary>
    private IEnumerable<string> OfGroups()
    {
        IReadOnlyList<VoterGroup> groups = scenario.Groups;
        if (groups.Count > MostGroups || scenario.Origin.GroupsSheet.Length > 0)
        {
            IEnumerable<string> owners =
                from own in groups.SelectMany(OwnSettings, (one, setting) => (one.Name, setting.Key))
                group own.Name by own.Key into key
                let names = key.Count() <= MostNamed ? Text.List(key) : Invariant($"{key.Count()} groups")
                select $"; their own {key.Key}: {names}";
            yield return Invariant($"groups: {groups.Count}{scenario.Origin.GroupsSheet}{string.Concat(owners)}");
        }

        for (int g = 0; g < groups.Count && groups.Count <= MostGroups; g++)
        {
            string size = society is null
                ? $"share {Numbers.Show(groups[g].Share)}"
                : Invariant($"{society.Groups[g].Size:N0} agents");
            IEnumerable<string> own = OwnSettings(groups[g]).Select(setting => $", {setting.Key} {setting.Value}");
            yield return $"group {Text.Quote(groups[g].Name)}: {size}{string.Concat(own)}";
        }
    }

    private static IEnumerable<(string Key, string Value)> OwnSettings(VoterGroup group) =>
    [
        .. GroupKeys.Optional
            .Where(key => key.Get(group) is not null)
            .Select(key => (key.Name, Numbers.Show(key.Get(group)!.Value))),
        .. group.InitialBins.Take(1).Select(_ => (Parameters.BinsKey, Invariant($"({group.InitialBins.Count})"))),
    ];
}
