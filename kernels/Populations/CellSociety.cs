namespace GpuOpinion.Kernels;

/// <summary>Groups, each as shares on cells, with one run in each lane. A team's members share the groups.</summary>
internal struct CellSociety<L, F, I, TRuns, TTeam, TIncrements> : IPopulation<TRuns, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRuns : struct, IRunLanes<F, I>
    where TTeam : struct, ITeam<F, I>
    where TIncrements : struct, IIncrements
{
    private TTeam team;
    private RoundKeys<I> keys;

    /// <summary>The whole population's mean opinion, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    private I moment;

    /// <summary>The spell for which the state has the groups' own pushes.</summary>
    private int spell;

    /// <summary>Takes the runs through a range of steps. Their state has so many floats.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Advance(in TRuns runs, in TTeam team, in KernelPlan plan, int from, int to, int state)
    {
        for (int i = plan.Society.Confidence.HeardAt + team.Member; from == 0 && i < state; i += team.Members)
        {
            runs.Store(i, L.Splat(0f));
        }

        I moment = L.Splat(0);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            CellConstants cells = CellsOf(in runs, in plan, group);
            if (from == 0)
            {
                CellRule<L, F, I, TRuns>.Start(in runs, in plan, in cells);
            }

            I own = CellRule<L, F, I, TRuns>.Integrate(in runs, in cells, CellEntry.Moment, 1f);
            moment = L.Add(moment, KeepMean(in runs, in plan, group, own, cells.Weight));
        }

        var population = new CellSociety<L, F, I, TRuns, TTeam, TIncrements>
        {
            team = team,
            keys = Philox<L, F, I>.Keys(plan.SeedLow, plan.SeedHigh),
            moment = team.Sum(moment),
            spell = -1,
        };
        TimeLoop<L, F, I>.Advance(in runs, ref population, in plan, from, to);
    }

    public readonly I Poll(in TRuns run, in KernelPlan plan, int poll)
    {
        I lead = L.Splat(0);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            lead = L.Add(lead, CellRule<L, F, I, TRuns>.Poll(in run, in plan, CellsOf(in run, in plan, group), poll));
        }

        return team.Sum(lead);
    }

    public readonly I Count(in TRuns run, in KernelPlan plan, Headcount what)
    {
        I count = L.Splat(0);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            CellConstants cells = CellsOf(in run, in plan, group);
            count = L.Add(
                count, CellRule<L, F, I, TRuns>.Integrate(in run, in cells, CellEntry.Vote + (int)what, cells.Weight));
        }

        return team.Sum(count);
    }

    /// <summary>A run's groups all take as many sub-steps as the neediest, since each hears the others.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Step(in TRuns run, in KernelPlan plan, int step, in Felt<F> felt)
    {
        F subSteps = team.Largest(SubSteps(in run, in plan, in felt));
        spell = felt.Spell;
        int most = (int)team.Most(subSteps);
        for (int sub = 0; sub < most; sub++)
        {
            Listen(in run, in plan, in felt);
            team.Sync();
            int purpose = NoiseStream.CellStep + (sub << NoiseStream.SubStepShift);
            moment =
                team.Sum(Cross(in run, in plan, in felt, step, purpose, CellRule<L, F, I, TRuns>.Part(sub, subSteps)));
        }
    }

    public readonly void Vote(in TRuns run, in KernelPlan plan)
    {
        run.Record(Tally.Vote, Count(in run, in plan, Headcount.Vote));
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            I lead = CellRule<L, F, I, TRuns>.Integrate(in run, CellsOf(in run, in plan, group), CellEntry.Vote, 1f);
            run.RecordOwn(plan.Society.VotesAt + group, lead);
        }

        if (plan.Society.Confidence.IsBounded != 0 && team.Member == 0)
        {
            run.RecordOwn(
                plan.Society.VotesAt + plan.Society.Groups, CellWindows<L, F, I, TRuns>.Agreement(in run, in plan));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static CellConstants CellsOf(in TRuns runs, in KernelPlan plan, int group)
    {
        int at = plan.Society.At(group);
        return plan.Cells with
        {
            EntriesAt = runs.Whole(at + (int)GroupEntry.First),
            SharesAt = plan.Cells.SharesAt + group * plan.Cells.Stride,
            StartAt = group * plan.Society.StartLength,
            NoiseWord = group << NoiseStream.GroupShift,
            Weight = runs.Field(at, (int)GroupEntry.Weight),
            PerAgent = runs.Field(at, (int)GroupEntry.PerAgent),
            DiffusionNumber = runs.Field(at, (int)GroupEntry.Noise),
        };
    }

    /// <summary>Stores a group's mean, and returns its part of the whole population's.</summary>
    [MethodImpl(AggressiveInlining)]
    private static I KeepMean(in TRuns runs, in KernelPlan plan, int group, I moment, float weight)
    {
        runs.Store(plan.Society.MeansAt + group, CellRule<L, F, I, TRuns>.Mean(moment));
        return L.Truncate(L.Mul(L.ToFloat(moment), L.Splat(weight)));
    }

    [MethodImpl(AggressiveInlining)]
    private static Drift<F> Outside(in TRuns runs, in KernelPlan plan, in Felt<F> felt, int group) =>
        GroupInfluence<L, F, I>.Outside(
            in runs, plan.Society.At(group), in felt, runs.Read(plan.Society.PushesAt + group));

    /// <summary>The most that this member's groups need, once their pushes are those of the step.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly F SubSteps(in TRuns runs, in KernelPlan plan, in Felt<F> felt)
    {
        F most = L.Splat(1f);
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            if (spell != felt.Spell)
            {
                runs.Store(
                    plan.Society.PushesAt + group, GroupInfluence<L, F, I>.Push(in runs, in plan, group, felt.Spell));
            }

            float speed = runs.Field(plan.Society.At(group), (int)GroupEntry.Speed);
            Drift<F> outside = Outside(in runs, in plan, in felt, group);
            most = L.Max(most, CellRule<L, F, I, TRuns>.SubSteps(CellsOf(in runs, in plan, group), speed, in outside));
        }

        return most;
    }

    /// <summary>Leaves the offset of each group's drift, and any pull at its faces, before anyone moves.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly void Listen(in TRuns runs, in KernelPlan plan, in Felt<F> felt)
    {
        int meansAt = plan.Society.MeansAt;
        int groups = plan.Society.Groups;
        for (int group = team.Member; group < groups; group += team.Members)
        {
            int at = plan.Society.At(group);
            F offset = Outside(in runs, in plan, in felt, group).Offset;
            if (plan.Society.Confidence.IsBounded != 0)
            {
                CellWindows<L, F, I, TRuns>.Listen(in runs, in plan, group);
            }
            else if (plan.Society.ContactsAt > 0)
            {
                for (int speaker = 0; speaker < groups; speaker++)
                {
                    F pull = L.Splat(runs.Constant(plan.Society.ContactsAt + group * groups + speaker));
                    offset = L.Fma(pull, runs.Read(meansAt + speaker), offset);
                }
            }
            else
            {
                offset = L.Fma(L.Splat(runs.Field(at, (int)GroupEntry.OwnPull)), runs.Read(meansAt + group), offset);
                offset = L.Fma(
                    L.Splat(runs.Field(at, (int)GroupEntry.OthersPull)), CellRule<L, F, I, TRuns>.Mean(moment), offset);
            }

            runs.Store(plan.Society.OffsetsAt + group, offset);
        }
    }

    /// <summary>One sub-step of this member's groups. Returns their part of the new mean.</summary>
    [MethodImpl(AggressiveOptimization)]
    private readonly I Cross(in TRuns runs, in KernelPlan plan, in Felt<F> felt, int step, int purpose, F part)
    {
        I sum = L.Splat(0);
        int isBounded = plan.Society.Confidence.IsBounded;
        for (int group = team.Member; group < plan.Society.Groups; group += team.Members)
        {
            CellConstants cells = CellsOf(in runs, in plan, group);
            float linearPull = isBounded != 0 ? 0f : runs.Field(plan.Society.At(group), (int)GroupEntry.TotalPull);
            F slope = L.Sub(Outside(in runs, in plan, in felt, group).Slope, L.Splat(linearPull));
            var drift = new Drift<F>(runs.Read(plan.Society.OffsetsAt + group), slope);
            var counter = new FaceCounter(cells.NoiseWord, step, purpose);
            int pullsAt = plan.Society.Confidence.PullsAt + isBounded * group * cells.Count;
            runs.PrepareFaces<TIncrements>(in plan, in keys, in counter);
            I own = CellRule<L, F, I, TRuns>.Cross<TIncrements, StoredPull>(
                in runs, in plan, in cells, in keys, in counter, in drift, part, pullsAt);
            sum = L.Add(sum, KeepMean(in runs, in plan, group, own, cells.Weight));
        }

        return sum;
    }
}
