using System.Numerics;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Compiling;

/// <summary>The constants and rows of groups and of bounded confidence.</summary>
internal sealed class SocietyTables(Plan plan, TableBuilder table)
{
    /// <summary>The most stretches by which a slot finds its group.</summary>
    private const int MostStretches = 1 << 14;

    private readonly Society society = plan.Society;
    private readonly Scenario scenario = plan.Scenario;
    private readonly int groups = plan.Society.Groups.Count;

    /// <summary>
    /// For so many slots, in a state that is free from an index on. Returns where the state then ends.
    /// </summary>
    public (SocietyConstants Constants, int End) ForAgents(int slots, int stateAt)
    {
        ConfidenceConstants confidence = Bins();
        int cells = groups * confidence.Bins;
        double Pull(GroupPlan g, GroupPlan h) =>
            Strength(g) * society.Contact(g, h) / (h.Size - (g == h ? 1 : 0)) / FixedPoint.OpinionUnit;
        double OwnWeight(GroupPlan g) =>
            Strength(g) * society.Contact(g, g) * g.Size / (g.Size - 1) + Strength(g) * (1 - society.Contact(g, g));
        float Entry(GroupPlan g, GroupEntry entry) => entry switch
        {
            GroupEntry.First => Whole(g.FirstSlot),
            GroupEntry.End => Whole(g.FirstSlot + g.Size),
            GroupEntry.Noise => (float)(g.Openness * Math.Sqrt(2 * g.Mu * plan.TimeStep)),
            GroupEntry.OwnPull => (float)Pull(g, g),
            GroupEntry.OthersPull =>
                (float)(Strength(g) * (1 - scenario.Homophily) / scenario.Agents / FixedPoint.OpinionUnit),
            GroupEntry.TotalPull => (float)(scenario.Confidence is null ? OwnWeight(g) : Strength(g)),
            _ => 0,
        };

        // Stretches reach a tile beyond the last slot, where a thread may look before it finds no agent.
        int shift = Math.Max(BitOperations.Log2(Tiles.Line), 1 + BitOperations.Log2((uint)(slots / MostStretches)));
        long[] firsts = [.. society.Groups.Select(group => group.FirstSlot)];
        int GroupAt(int stretch) =>
            Array.BinarySearch(firsts, (long)stretch << shift) is var at && at >= 0 ? at : ~at - 1;
        SocietyConstants constants =
            Common(Entry, scenario.Confidence is null ? Pull : society.ContactPerAgent, stateAt) with
            {
                IndexAt = table.Add(Enumerable.Range(0, (slots >> shift) + Tiles.Line).Select(GroupAt)),
                IndexShift = shift,
                Confidence = confidence with { HeardAt = stateAt + groups + 2 * cells },
            };
        return (constants, constants.Confidence.HeardAt + 3 * (cells + groups) * confidence.IsBounded);
    }

    /// <summary>The same for cells, given where each group's entries are.</summary>
    public (SocietyConstants Constants, int End) ForCells(CellPlan cells, Func<GroupPlan, int> entriesAt, int stateAt)
    {
        double homophily = groups == 1 ? 1 : scenario.Homophily;
        float Entry(GroupPlan g, GroupEntry entry) => entry switch
        {
            GroupEntry.First => Whole(entriesAt(g)),
            GroupEntry.Noise => (float)(cells.SubStepScale.Diffusion * plan.DiffusionNumberOf(g)),
            GroupEntry.OwnPull => (float)(Strength(g) * homophily),
            GroupEntry.OthersPull => (float)(Strength(g) * (1 - homophily)),
            GroupEntry.TotalPull => (float)Strength(g),
            GroupEntry.Weight => (float)g.Weight,
            GroupEntry.PerAgent => (float)(1.0 / g.Size),
            GroupEntry.Speed => (float)(Strength(g) * society.Reach),
            _ => 0,
        };

        double Contact(GroupPlan g, GroupPlan h) =>
            (scenario.Confidence is null ? Strength(g) : 1) * society.Contact(g, h);
        ConfidenceConstants confidence = Window(cells) with { HeardAt = stateAt + 3 * groups };
        int count = cells.Grid.Count;
        int heard = confidence.IsBounded * (confidence.Reach + groups * (count + confidence.Reach));
        confidence.PullsAt = confidence.HeardAt + heard;
        SocietyConstants constants = Common(Entry, Contact, stateAt) with { Confidence = confidence };
        return (constants, confidence.PullsAt + count * (confidence.IsBounded == 0 ? 1 : groups));
    }

    private static float Whole(long value) => BitConverter.Int32BitsToSingle((int)value);

    /// <summary>sαΔt.</summary>
    private double Strength(GroupPlan group) => group.Openness * group.Alpha * plan.TimeStep;

    private SocietyConstants Common(
        Func<GroupPlan, GroupEntry, float> ownEntry, Func<GroupPlan, GroupPlan, double> contact, int stateAt)
    {
        int[] spells = plan.Pushes.Changes();
        int Campaigns(IReadOnlyList<Campaign> own) =>
            table.Add(spells.Select(step => plan.Pushes.Strength(own, step) * plan.TimeStep));
        int none = Campaigns([]);
        double strongest = society.PollStrength;
        float Entry(GroupPlan g, GroupEntry entry) => entry switch
        {
            GroupEntry.CampaignsAt => Whole(g.Campaigns.Count == 0 ? none : Campaigns(g.Campaigns)),
            GroupEntry.Openness => (float)g.Openness,
            GroupEntry.PollPart => strongest == 0 ? 0 : (float)(g.Openness * g.PollStrength / strongest),
            _ => ownEntry(g, entry),
        };
        float[] entries = [.. society.Groups.SelectMany(_ => Enum.GetValues<GroupEntry>(), Entry)];
        bool hasMatrix = society.HasContacts || scenario.Confidence is not null;
        return new SocietyConstants
        {
            Groups = groups,
            EntriesAt = table.Add(entries),
            ContactsAt = hasMatrix ? table.Add(society.Groups.SelectMany(_ => society.Groups, contact)) : 0,
            LocalNews = (float)(plan.Pushes.Size(scenario.LocalNews) * plan.TimeStep),
            DampsDrift = scenario.Damping == Damping.Both ? 1 : 0,
            DampsNoise = scenario.Damping == Damping.None ? 0 : 1,
            PushesAt = stateAt,
            OffsetsAt = stateAt + groups,
            MeansAt = stateAt + 2 * groups,
        };
    }

    private ConfidenceConstants Bounded(int reach) => new()
    {
        IsBounded = 1,
        ByNeighbours = scenario.ConfidenceWeight == ConfidenceWeight.Neighbours ? 1 : 0,
        Reach = reach,
    };

    private ConfidenceConstants Bins()
    {
        if (scenario.Confidence is not { } bound)
        {
            return new ConfidenceConstants { Bins = 1 };
        }

        if (ConfidenceBins.For(bound, society) is not { } bins)
        {
            throw new InputException(Invariant($"confidence: {bound} is too narrow for the bins of the fast back ")
                + "ends, "
                + Invariant($"with {groups} group(s). Use the reference back end, which is exact."));
        }

        return Bounded(bins.Reach) with
        {
            Bins = bins.Count,
            PerWidth = (float)(1 / bins.Width),
            HalfWidth = (float)(bins.Width / 2),
        };
    }

    private ConfidenceConstants Window(CellPlan cells)
    {
        if (scenario.Confidence is not { } bound)
        {
            return default;
        }

        // Pairs are counted once, from their left cell.
        double spacing = cells.Grid.Spacing;
        double[] Entries(int i)
        {
            double part = Math.Clamp(bound / spacing - i, 0, 1);
            return [part * (i + part / 2) * spacing, part, (i == 0 ? 1 : 2) * cells.Overlap(i) * FixedPoint.ShareUnit];
        }

        int reach = (int)Math.Ceiling(bound / spacing);
        return Bounded(reach) with { WindowAt = table.Add(Enumerable.Range(0, reach + 1).SelectMany(Entries)) };
    }
}
