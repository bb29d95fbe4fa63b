using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Compiling;

/// <summary>The constants and rows of groups that agents and cells share.</summary>
internal abstract class SocietyTables(Plan plan, TableBuilder table)
{
    protected Society Society => plan.Society;

    protected Scenario Scenario => plan.Scenario;

    protected TableBuilder Table => table;

    protected int Groups => plan.Society.Groups.Count;

    /// <summary>An integer as an entry of the table.</summary>
    protected static float Whole(long value) => BitConverter.Int32BitsToSingle((int)value);

    /// <summary>sαΔt.</summary>
    protected double Compromise(GroupPlan group) => group.Openness * group.Alpha * plan.TimeStep;

    /// <summary>The entries of a group's record that follow its <see cref="GroupEntry"/> values.</summary>
    protected abstract IEnumerable<float> OwnEntries(GroupPlan group);

    /// <summary>What a listener takes from a speaker's sum or mean in a step.</summary>
    protected virtual double PairPull(GroupPlan listener, GroupPlan speaker) => 0;

    /// <summary>What an agent or a share counts for with a listener, if it lies within the confidence bound.</summary>
    protected virtual double Contact(GroupPlan listener, GroupPlan speaker) => 0;

    /// <summary>Agents' constants, with where the propensity acts.</summary>
    protected AgentSocietyConstants Damped(AgentSocietyConstants agents) => agents with
    {
        DampsDrift = Scenario.Damping == Damping.Both ? 1 : 0,
        DampsNoise = Scenario.Damping == Damping.None ? 0 : 1,
    };

    /// <summary>Those constants, for a state that is free from an index on.</summary>
    protected SocietyConstants Common(int stateAt)
    {
        bool isBounded = Scenario.Confidence is not null;
        bool hasPairPulls = Society.HasContacts && !isBounded;
        return new SocietyConstants
        {
            Groups = Groups,
            EntriesAt = table.Add(Records()),
            LocalNews = (float)(plan.Pushes.Size(Scenario.LocalNews) * plan.TimeStep),
            HasPairPulls = hasPairPulls ? 1 : 0,
            PairPullsAt = table.Add(hasPairPulls ? Matrix(PairPull) : []),
            IsBounded = isBounded ? 1 : 0,
            ByNeighbours = Scenario.ConfidenceWeight == ConfidenceWeight.Neighbours ? 1 : 0,
            ContactsAt = table.Add(isBounded && !Scenario.HasNetwork ? Matrix(Contact) : []),
            PushesAt = stateAt,
        };
    }

    private IEnumerable<double> Matrix(Func<GroupPlan, GroupPlan, double> entry) =>
        Society.Groups.SelectMany(_ => Society.Groups, entry);

    private float[] Records()
    {
        int[] spells = plan.Pushes.Changes();
        int Campaigns(IReadOnlyList<Campaign> own) =>
            table.Add(spells.Select(step => plan.Pushes.Strength(own, step) * plan.TimeStep));
        int none = Campaigns([]);
        double strongest = Society.PollStrength;
        float Entry(GroupPlan g, GroupEntry entry) => entry switch
        {
            GroupEntry.CampaignsAt => Whole(g.Campaigns.Count == 0 ? none : Campaigns(g.Campaigns)),
            GroupEntry.Openness => (float)g.Openness,
            GroupEntry.PollPart => strongest == 0 ? 0 : (float)(g.Openness * g.PollStrength / strongest),
            GroupEntry.Compromise => (float)Compromise(g),
            _ => throw new ArgumentOutOfRangeException(nameof(entry)),
        };

        float[] records = new float[Groups * SocietyConstants.Entries];
        foreach (GroupPlan g in Society.Groups)
        {
            float[] record = [.. Enum.GetValues<GroupEntry>().Select(entry => Entry(g, entry)), .. OwnEntries(g)];
            record.CopyTo(records, g.Number * SocietyConstants.Entries);
        }

        return records;
    }
}
