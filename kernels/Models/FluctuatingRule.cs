namespace GpuOpinion.Kernels;

/// <summary>The fluctuating density model, with one run in each lane. Lanes never exchange anything.</summary>
internal static class FluctuatingRule<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Takes runs <paramref name="firstRun"/>, firstRun + 1, … through a range of steps; the vote is the step after the last.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Advance<TRuns>(in TRuns runs, in KernelPlan plan, int firstRun, int from, int to)
        where TRuns : struct, IRunLanes<F, I>
    {
        RoundKeys<I> keys = Philox<L, F, I>.Keys(plan.SeedLow, plan.SeedHigh);
        if (from == 0)
        {
            Start(in runs, in plan, in keys, firstRun);
        }

        int taken = PollRule.CountBefore<TRuns, F, I>(in runs, in plan.Polls, from);
        int nextPoll = PollRule.Step<TRuns, F, I>(in runs, in plan.Polls, taken);
        I moment = Integrate(in runs, in plan.Grid, CellRow.Moment);
        for (int step = from; step < to; step++)
        {
            for (; nextPoll == step; nextPoll = PollRule.Step<TRuns, F, I>(in runs, in plan.Polls, taken))
            {
                Poll(in runs, in plan, in keys, firstRun, taken);
                taken++;
            }

            if (step < plan.Steps)
            {
                moment = Step(in runs, in plan, in keys, firstRun, step, taken, moment);
            }
        }

        if (to > plan.Steps)
        {
            runs.Record(Tally.Vote, Integrate(in runs, in plan.Grid, CellRow.Vote));
        }
    }

    private static void Start<TRuns>(in TRuns runs, in KernelPlan plan, in RoundKeys<I> keys, int firstRun)
        where TRuns : struct, IRunLanes<F, I>
    {
        F excess = L.Splat(0f);
        for (int j = 0; j < plan.Grid.Count; j++)
        {
            F error = L.Splat(0f);
            if (plan.RandomStart != 0)
            {
                F normal = CellNormal(in plan, in keys, firstRun, j, 0, NoiseStream.CellStart);
                error = L.Mul(normal, Cell(in runs, in plan.Grid, CellRow.StartNoise, j));
            }

            runs.Store(plan.Grid.StateAt + j, error);
            excess = L.Sub(excess, error);
        }

        for (int j = 0; j < plan.Grid.Count; j++)
        {
            F share = Cell(in runs, in plan.Grid, CellRow.Start, j);
            runs.Store(plan.Grid.StateAt + j, L.Add(share, L.Fma(share, excess, runs.Load(plan.Grid.StateAt + j))));
        }

        // The last block of faces reaches into empty cells behind the closed boundary.
        for (int j = plan.Grid.Count; j < plan.Grid.Stride; j++)
        {
            runs.Store(plan.Grid.StateAt + j, L.Splat(0f));
        }
    }

    private static void Poll<TRuns>(in TRuns runs, in KernelPlan plan, in RoundKeys<I> keys, int firstRun, int poll)
        where TRuns : struct, IRunLanes<F, I>
    {
        I lead = Integrate(in runs, in plan.Grid, CellRow.Poll);
        for (int j = 0; j < plan.Grid.Count; j++)
        {
            float variance = runs.Constant(plan.Grid.At(CellRow.PollVariance) + j);
            if (variance > 0f)
            {
                F spread = L.Sqrt(L.Mul(L.Max(runs.Load(plan.Grid.StateAt + j), L.Splat(0f)), L.Splat(variance)));
                F normal = CellNormal(in plan, in keys, firstRun, j, poll, NoiseStream.CellPoll);
                lead = L.Add(lead, L.Truncate(L.Mul(L.Mul(normal, spread), L.Splat((float)FixedPoint.ShareUnit))));
            }
        }

        runs.Record(Tally.FirstPoll + poll, lead);
        runs.Store(poll, PollRule.Strength<L, F, I>(ToShare(lead), plan.Polls.Exponent));
    }

    /// <summary>Returns the new mean. Runs need different numbers of sub-steps; one that is done takes sub-steps of length 0.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static I Step<TRuns>(in TRuns runs, in KernelPlan plan, in RoundKeys<I> keys, int firstRun, int step, int polls, I moment)
        where TRuns : struct, IRunLanes<F, I>
    {
        var bias = new Drift<F>(L.Splat(0f), L.Splat(0f));
        for (int poll = 0; poll < polls; poll++)
        {
            bias = PollRule.Add<L, F, I>(in bias, in plan.Polls, PollRule.Weight<TRuns, F, I>(in runs, in plan.Polls, poll, step), runs.Load(poll));
        }

        F slope = L.Sub(bias.Slope, L.Splat(plan.Compromise));
        F subSteps = Elementary<L, F, I>.CountUp(
            L.Fma(L.Sub(L.Abs(bias.Offset), slope), L.Splat(plan.Grid.PerSpacing), L.Splat(plan.Grid.DiffusionNumber)));
        int most = (int)L.Largest(subSteps);
        for (int sub = 0; sub < most; sub++)
        {
            F part = L.IfLess(L.Splat((float)sub), subSteps, L.Div(L.Splat(1f), subSteps), L.Splat(0f));
            var drift = new Drift<F>(L.Fma(L.Splat(plan.Compromise), ToShare(moment), bias.Offset), slope);
            F inflow = L.Splat(0f);
            moment = L.Splat(0);
            for (int block = 0; block * 6 < plan.Grid.Count; block++)
            {
                CounterPrefix<I> prefix = Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, block, step, NoiseStream.CellStep + (sub << NoiseStream.SubStepShift));
                Words<I> bits = Draw(in keys, in prefix, firstRun);
                Cross(in runs, in plan, in drift, part, block * 6, bits.X0, Normals<L, F, I>.Angle0(in bits), ref inflow, ref moment);
                Cross(in runs, in plan, in drift, part, (block * 6) + 2, bits.X1, Normals<L, F, I>.Angle1(in bits), ref inflow, ref moment);
                Cross(in runs, in plan, in drift, part, (block * 6) + 4, bits.X2, Normals<L, F, I>.Angle2(in bits), ref inflow, ref moment);
            }
        }

        return moment;
    }

    /// <summary>Moves shares across faces j and j + 1, which settles cells j and j + 1.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Cross<TRuns>(in TRuns runs, in KernelPlan plan, in Drift<F> drift, F part, int j, I radius, I angle, ref F inflow, ref I moment)
        where TRuns : struct, IRunLanes<F, I>
    {
        (F firstNormal, F secondNormal) = Normals<L, F, I>.Pair(Normals<L, F, I>.Radius(radius), angle);
        int at = plan.Grid.StateAt + j;
        F first = runs.Load(at), second = runs.Load(at + 1);
        F between = Flow(in runs, in plan, in drift, part, j, first, second, firstNormal);
        F outflow = Flow(in runs, in plan, in drift, part, j + 1, second, runs.Load(at + 2), secondNormal);
        first = L.Add(first, L.Sub(inflow, between));
        second = L.Add(second, L.Sub(between, outflow));
        runs.Store(at, first);
        runs.Store(at + 1, second);
        inflow = outflow;
        moment = L.Add(moment, L.Truncate(L.Mul(first, Cell(in runs, in plan.Grid, CellRow.Moment, j))));
        moment = L.Add(moment, L.Truncate(L.Mul(second, Cell(in runs, in plan.Grid, CellRow.Moment, j + 1))));
    }

    /// <summary>R − L + Z·√((R + L)/N).</summary>
    [MethodImpl(AggressiveInlining)]
    private static F Flow<TRuns>(in TRuns runs, in KernelPlan plan, in Drift<F> drift, F part, int face, F left, F right, F normal)
        where TRuns : struct, IRunLanes<F, I>
    {
        (F rightward, F leftward) = CentralFace.Rates<L, F, I>(
            in drift,
            Cell(in runs, in plan.Grid, CellRow.FacePosition, face),
            Cell(in runs, in plan.Grid, CellRow.FaceSpeed, face),
            Cell(in runs, in plan.Grid, CellRow.LeftDiffusion, face),
            Cell(in runs, in plan.Grid, CellRow.RightDiffusion, face));
        rightward = L.Mul(L.Mul(rightward, part), L.Max(left, L.Splat(0f)));
        leftward = L.Mul(L.Mul(leftward, part), L.Max(right, L.Splat(0f)));
        return L.Fma(normal, L.Sqrt(L.Mul(L.Add(rightward, leftward), L.Splat(plan.PerAgent))), L.Sub(rightward, leftward));
    }

    private static I Integrate<TRuns>(in TRuns runs, in GridPlan grid, CellRow weights)
        where TRuns : struct, IRunLanes<F, I>
    {
        I sum = L.Splat(0);
        for (int j = 0; j < grid.Count; j++)
        {
            sum = L.Add(sum, L.Truncate(L.Mul(runs.Load(grid.StateAt + j), Cell(in runs, in grid, weights, j))));
        }

        return sum;
    }

    private static F CellNormal(in KernelPlan plan, in RoundKeys<I> keys, int firstRun, int cell, int word2, int purpose)
    {
        Words<I> bits = Draw(in keys, Philox<L, F, I>.Prefix(plan.SeedLow, plan.SeedHigh, cell, word2, purpose), firstRun);
        return Normals<L, F, I>.Pair(Normals<L, F, I>.Radius(bits.X0), Normals<L, F, I>.Angle0(in bits)).First;
    }

    /// <summary>A call of its own, which keeps the generator within the JIT's budget for inlining.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static Words<I> Draw(in RoundKeys<I> keys, in CounterPrefix<I> prefix, int firstRun) => Philox<L, F, I>.Blocks(in keys, in prefix, firstRun);

    [MethodImpl(AggressiveInlining)]
    private static F Cell<TRuns>(in TRuns runs, in GridPlan grid, CellRow row, int j)
        where TRuns : struct, IRunLanes<F, I> => L.Splat(runs.Constant(grid.At(row) + j));

    [MethodImpl(AggressiveInlining)]
    private static F ToShare(I sum) => L.Mul(L.ToFloat(sum), L.Splat(1f / FixedPoint.ShareUnit));
}
