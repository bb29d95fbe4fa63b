using GpuOpinion.Input;
using GpuOpinion.Kernels;

namespace GpuOpinion.Planning;

/// <summary>Who listens to whom. A scenario without groups has one that holds everyone.</summary>
internal sealed class Society
{
    private readonly Scenario scenario;
    private readonly double[] rowTotals;

    public Society(Scenario scenario)
    {
        this.scenario = scenario;
        IReadOnlyList<VoterGroup> given = scenario.Groups.Count > 0 ? scenario.Groups : [new VoterGroup("", 1)];
        static string? Target(Campaign campaign) => campaign.Group is null ? null : Text.Folded(campaign.Group);
        ILookup<string?, Campaign> aimed = scenario.Campaigns.ToLookup(Target);
        NationalCampaigns = [.. aimed[null]];
        var groups = new List<GroupPlan>();
        long slot = 0;
        foreach ((VoterGroup group, long size) in given.Zip(Sizes(given, scenario.Agents)))
        {
            Campaign[] own = [.. aimed[Text.Folded(group.Name)]];
            groups.Add(new(scenario, group, groups.Count, size, slot) { Campaigns = own });
            slot += (size + Tiles.Line - 1) / Tiles.Line * Tiles.Line;
        }

        Groups = groups;
        rowTotals = [.. scenario.Contacts.Select(row => row.Sum())];
    }

    public IReadOnlyList<GroupPlan> Groups { get; }

    public IReadOnlyList<Campaign> NationalCampaigns { get; }

    /// <summary>
    /// Whether it is the paper's: one population, in which all hear all and the convinced hardly move.
    /// </summary>
    public bool IsPlain => scenario is { Groups.Count: 0, Confidence: null, Damping: Damping.Both, HasNetwork: false };

    public bool HasContacts => scenario.Contacts.Count > 0;

    /// <summary>The largest p of any group.</summary>
    public double PollStrength => Groups.Max(group => group.PollStrength);

    /// <summary>A bound on the size of compromise C(w), with the propensity where that acts on it.</summary>
    public double Reach => Math.Min(scenario.Confidence ?? 2, scenario.Damping == Damping.Both ? 1 : 2);

    /// <summary>By largest remainder, the earlier group first on a tie.</summary>
    public static long[] Sizes(IReadOnlyList<VoterGroup> groups, long agents)
    {
        // Decimals keep the ties that the shares have as they were typed.
        double scale = Math.Pow(10, Math.Floor(Math.Log10(groups.Max(group => group.Share))));
        decimal[] shares = [.. groups.Select(group => (decimal)(group.Share / scale))];
        decimal total = shares.Sum();
        decimal[] remainders = [.. shares.Select(share => share * agents % total)];
        long[] sizes = [.. shares.Zip(remainders, (share, rest) => (long)Math.Round((share * agents - rest) / total))];
        int left = (int)(agents - sizes.Sum());
        foreach (int g in Enumerable.Range(0, sizes.Length).OrderByDescending(g => remainders[g]).Take(left))
        {
            sizes[g]++;
        }

        return sizes;
    }

    /// <summary>c_gh: the part of its attention that one group gives another.</summary>
    public double Contact(GroupPlan listener, GroupPlan speaker)
    {
        if (HasContacts)
        {
            return scenario.Contacts[listener.Number][speaker.Number] / rowTotals[listener.Number];
        }

        double open = 1 - scenario.Homophily;
        return listener == speaker ? 1 - open * (1 - speaker.Weight) : open * speaker.Weight;
    }

    /// <summary>c_gh/N′_h: the part that an agent of one gives each agent of the other.</summary>
    public double ContactPerAgent(GroupPlan listener, GroupPlan speaker) =>
        Contact(listener, speaker) / (speaker.Size - (listener == speaker ? 1 : 0));
}
