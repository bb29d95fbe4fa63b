namespace GpuOpinion.Kernels;

/// <summary>The sub-steps to take of each step, from one up to another. A run may need fewer.</summary>
internal readonly record struct SubStepRange(int From, int To)
{
    public static SubStepRange All => new(0, int.MaxValue);
}

/// <summary>
/// One group or more, each as shares on cells, with one run in each lane. A team's members share the groups.
/// </summary>
internal struct CellPopulation<L, F, I, TRuns, TTeam, TIncrements, TFaces> : IPopulation<TRuns, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRuns : struct, IRunLanes<F, I>
    where TTeam : struct, ITeam<F, I>
    where TIncrements : struct, IIncrements
    where TFaces : struct, IFaces
{
    private TTeam team;
    private RoundKeys<I> keys;
    private SubStepRange range;

    /// <summary>The whole population's mean opinion, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    private I moment;

    /// <summary>The spell for which the state has the groups' own pushes.</summary>
    private int spell;

    /// <summary>Takes the runs through a range of steps, or through some sub-steps of one.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Advance(in TRuns runs, in TTeam team, in KernelPlan plan, int from, int to, SubStepRange range)
    {
        bool begins = (from == 0) & (range.From == 0);
        int heardEnd = begins ? plan.Society.Cells.FacePullsAt : 0;
        for (int i = plan.Society.Cells.HeardAt + team.Member; i < heardEnd; i += team.Members)
        {
            runs.Store(i, L.Splat(0f));
        }

        I moment = L.Splat(0);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            if (begins)
            {
                CellRule<L, F, I, TRuns>.Start(in runs, in plan, group);
            }

            I own = CellRule<L, F, I, TRuns>.Integrate(in runs, in plan, group, CellEntry.Moment, 1f);
            moment = L.Add(moment, KeepMean(in runs, in plan, group, own));
        }

        var population = new CellPopulation<L, F, I, TRuns, TTeam, TIncrements, TFaces>
        {
            team = team,
            keys = Philox<L, F, I>.Keys(plan.Seed),
            moment = team.Sum(moment),
            spell = -1,
            range = range,
        };
        TimeLoop<L, F, I>.Advance(in runs, ref population, in plan, from, to, isUnderWay: range.From > 0);
    }

    public readonly I Poll(in TRuns run, in KernelPlan plan, int poll)
    {
        I lead = L.Splat(0);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            float weight = Entry(in run, in plan, group, CellGroupEntry.Weight);
            lead = L.Add(lead, CellRule<L, F, I, TRuns>.Poll(in run, in plan, group, weight, poll));
        }

        return team.Sum(lead);
    }

    public readonly I Count(in TRuns run, in KernelPlan plan, Headcount what)
    {
        CellEntry counted = CellEntry.Vote + (int)what;
        I count = L.Splat(0);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            float weight = Entry(in run, in plan, group, CellGroupEntry.Weight);
            count = L.Add(count, CellRule<L, F, I, TRuns>.Integrate(in run, in plan, group, counted, weight));
        }

        return team.Sum(count);
    }

    /// <summary>A run's groups all take as many sub-steps as the neediest, since each hears the others.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Step(in TRuns run, in KernelPlan plan, int step, in Felt<F> felt)
    {
        if (spell != felt.Spell)
        {
            spell = felt.Spell;
            RenewPushes(in run, in plan);
        }

        F subSteps = team.Largest(SubSteps(in run, in plan, in felt));
        int most = (int)team.Most(subSteps);
        for (int sub = range.From; sub < Math.Min(most, range.To); sub++)
        {
            if (IsBounded(in plan) | (plan.Society.HasPairPulls != 0))
            {
                Listen(in run, in plan, in felt);
                team.Sync();
            }

            var part = CellRule<L, F, I, TRuns>.PartOf(sub, subSteps, most);
            moment = team.Sum(Cross(in run, in plan, in felt, step, sub, in part));
        }
    }

    public readonly void Vote(in TRuns run, in KernelPlan plan)
    {
        run.Record(Tally.Vote, Count(in run, in plan, Headcount.Vote));
        for (int group = team.Member; group < plan.Society.TalliedGroups; group += team.Members)
        {
            I lead = CellRule<L, F, I, TRuns>.Integrate(in run, in plan, group, CellEntry.Vote, 1f);
            run.RecordOwn(plan.Society.VotesAt + group, lead);
        }

        if (IsBounded(in plan) && team.Member == 0)
        {
            I agreement = CellWindows<L, F, I, TRuns>.Agreement(in run, in plan);
            run.RecordOwn(plan.Society.VotesAt + plan.Society.TalliedGroups, agreement);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsBounded(in KernelPlan plan) => !TFaces.ArePlain && plan.Society.IsBounded != 0;

    [MethodImpl(AggressiveInlining)]
    private static float Entry(in TRuns runs, in KernelPlan plan, int group, CellGroupEntry entry) =>
        runs.Field(plan.Society.At(group), (int)entry);

    /// <summary>Stores a group's mean, and returns its part of the whole population's.</summary>
    [MethodImpl(AggressiveInlining)]
    private static I KeepMean(in TRuns runs, in KernelPlan plan, int group, I moment)
    {
        runs.Store(plan.Society.Cells.MeansAt + group, CellRule<L, F, I, TRuns>.Mean(moment));
        return L.Truncate(L.Mul(L.ToFloat(moment), L.Splat(Entry(in runs, in plan, group, CellGroupEntry.Weight))));
    }

    [MethodImpl(AggressiveInlining)]
    private static Drift<F> Outside(in TRuns runs, in KernelPlan plan, in Felt<F> felt, int group)
    {
        F ownPush = runs.Read(plan.Society.PushesAt + group);
        return GroupInfluence<L, F, I>.Outside(in runs, plan.Society.At(group), in felt, ownPush);
    }

    [MethodImpl(AggressiveOptimization)]
    private readonly void RenewPushes(in TRuns runs, in KernelPlan plan)
    {
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            runs.Store(plan.Society.PushesAt + group, GroupInfluence<L, F, I>.Push(in runs, in plan, group, spell));
        }
    }

    /// <summary>The most that this member's groups need.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly F SubSteps(in TRuns runs, in KernelPlan plan, in Felt<F> felt)
    {
        F most = L.Splat(1f);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            Drift<F> outside = Outside(in runs, in plan, in felt, group);
            most = L.Max(most, CellRule<L, F, I, TRuns>.Need(in runs, in plan, group, in outside));
        }

        return Elementary<L, F, I>.CountUp(most);
    }

    /// <summary>Leaves what each group takes from the others one by one, before any of them moves.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly void Listen(in TRuns runs, in KernelPlan plan, in Felt<F> felt)
    {
        int groups = plan.Society.Groups;
        for (int group = team.Member; group < groups; group += team.Members)
        {
            if (IsBounded(in plan))
            {
                CellWindows<L, F, I, TRuns>.Listen(in runs, in plan, group);
            }
            else
            {
                F offset = Outside(in runs, in plan, in felt, group).Offset;
                for (int speaker = 0; speaker < groups; speaker++)
                {
                    F pull = L.Splat(runs.Constant(plan.Society.PairPullsAt + group * groups + speaker));
                    offset = L.Fma(pull, runs.Read(plan.Society.Cells.MeansAt + speaker), offset);
                }

                runs.Store(plan.Society.Cells.OffsetsAt + group, offset);
            }
        }
    }

    /// <summary>A group's drift. Under a confidence bound its compromise is apart, in the pulls at its faces.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Drift<F> DriftOf(in TRuns runs, in KernelPlan plan, in Felt<F> felt, int group)
    {
        int at = plan.Society.At(group);
        (F offset, F slope) = Outside(in runs, in plan, in felt, group);
        if (!IsBounded(in plan))
        {
            slope = L.Sub(slope, L.Splat(runs.Field(at, (int)GroupEntry.Compromise)));
            if (plan.Society.HasPairPulls != 0)
            {
                offset = runs.Read(plan.Society.Cells.OffsetsAt + group);
            }
            else
            {
                F ownPull = L.Splat(runs.Field(at, (int)CellGroupEntry.OwnMeanPull));
                F wholePull = L.Splat(runs.Field(at, (int)CellGroupEntry.WholeMeanPull));
                offset = L.Fma(ownPull, runs.Read(plan.Society.Cells.MeansAt + group), offset);
                offset = L.Fma(wholePull, CellRule<L, F, I, TRuns>.Mean(moment), offset);
            }
        }

        return new(offset, slope);
    }

    /// <summary>One sub-step of this member's groups. Returns their part of the new mean.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly I Cross(
        in TRuns runs, in KernelPlan plan, in Felt<F> felt, int step, int sub, in CellRule<L, F, I, TRuns>.Part part)
    {
        I sum = L.Splat(0);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            Drift<F> drift = DriftOf(in runs, in plan, in felt, group);
            var crossing = new Crossing(group, step, sub);
            runs.PrepareFaces<TIncrements>(in plan, in keys, in crossing);
            I own = CellRule<L, F, I, TRuns>.Cross<TIncrements, TFaces>(
                in runs, in plan, in keys, in crossing, in drift, in part);
            sum = L.Add(sum, KeepMean(in runs, in plan, group, own));
        }

        return sum;
    }
}
