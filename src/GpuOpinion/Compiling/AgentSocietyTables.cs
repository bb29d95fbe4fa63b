using System.Numerics;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Compiling;

/// <summary>The constants and rows of agents' groups, and of their confidence bound.</summary>
internal sealed class AgentSocietyTables(AgentPlan plan, TableBuilder table) : SocietyTables(plan, table)
{
    /// <summary>The most stretches by which a slot finds its group.</summary>
    private const int MostStretches = 1 << 14;

    private readonly double timeStep = plan.TimeStep;

    /// <summary>For so many slots, in a state that is free from an index on. Also says where that then ends.</summary>
    public (SocietyConstants Constants, int End) Add(int slots, int stateAt)
    {
        StripConstants strips = StripsOf(Scenario.Confidence);
        int buckets = Groups * strips.Count;
        int driftsAt = stateAt + Groups;
        int edgesAt = driftsAt + 2 * buckets;
        int shift = IndexShift(slots);
        var agents = new AgentSocietyConstants
        {
            IndexAt = Table.Add(Index(slots, shift)),
            IndexShift = shift,
            DriftsAt = driftsAt,
            Strips = strips with { EdgesAt = edgesAt },
        };
        SocietyConstants constants = Common(stateAt) with { Agents = Damped(agents) };
        return (constants, edgesAt + 3 * (buckets + Groups) * constants.IsBounded);
    }

    protected override IEnumerable<float> OwnEntries(GroupPlan group) =>
        Enum.GetValues<AgentGroupEntry>().Select(entry => Entry(group, entry));

    protected override double PairPull(GroupPlan listener, GroupPlan speaker)
    {
        long heard = speaker.Size - (listener == speaker ? 1 : 0);
        return Compromise(listener) * Society.Contact(listener, speaker) / heard / FixedPoint.OpinionUnit;
    }

    protected override double Contact(GroupPlan listener, GroupPlan speaker) =>
        Society.ContactPerAgent(listener, speaker);

    private float Entry(GroupPlan g, AgentGroupEntry entry)
    {
        double pull = Compromise(g);
        double own = Society.Contact(g, g);
        double open = 1 - Scenario.Homophily;
        return entry switch
        {
            AgentGroupEntry.FirstSlot => Whole(g.FirstSlot),
            AgentGroupEntry.EndSlot => Whole(g.FirstSlot + g.Size),
            AgentGroupEntry.Noise => (float)(g.Openness * Math.Sqrt(2 * g.Mu * timeStep)),
            AgentGroupEntry.OwnSumPull => (float)PairPull(g, g),
            AgentGroupEntry.OthersSumPull => (float)(pull * open / Scenario.Agents / FixedPoint.OpinionUnit),
            AgentGroupEntry.SelfPull => (float)(pull * own * g.Size / (g.Size - 1) + pull * (1 - own)),
            _ => throw new ArgumentOutOfRangeException(nameof(entry)),
        };
    }

    /// <summary>A stretch is a line or more. One serves for a single group.</summary>
    private int IndexShift(int slots)
    {
        int stretches = Groups == 1 ? 1 : MostStretches;
        return Math.Max(BitOperations.Log2(Tiles.Line), 1 + BitOperations.Log2((uint)(slots / stretches)));
    }

    /// <summary>It reaches a tile beyond the last slot, where a thread may look before it finds no agent.</summary>
    private IEnumerable<int> Index(int slots, int shift)
    {
        long[] firsts = [.. Society.Groups.Select(group => group.FirstSlot)];
        int GroupAt(int stretch)
        {
            int found = Array.BinarySearch(firsts, (long)stretch << shift);
            return found >= 0 ? found : ~found - 1;
        }

        return Enumerable.Range(0, (slots >> shift) + Tiles.Line).Select(GroupAt);
    }

    private StripConstants StripsOf(double? confidence)
    {
        if (confidence is not { } bound)
        {
            return new StripConstants { Count = 1 };
        }

        if (Strips.For(bound, Society) is not { } strips)
        {
            string fault = Invariant($"confidence: {bound} is too narrow for the bins of the fast back ends, ");
            string remedy = Invariant($"with {Groups} group(s). Use the reference back end, which is exact.");
            throw new InputException(fault + remedy);
        }

        return new StripConstants
        {
            Count = strips.Count,
            Reach = strips.Reach,
            PerWidth = (float)(1 / strips.Width),
            HalfWidth = (float)(strips.Width / 2),
        };
    }
}
