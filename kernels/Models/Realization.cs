namespace GpuOpinion.Kernels;

/// <summary>The agents of one run, wherever they are kept. Sums and counts include the padding of <see cref="AgentTiles"/>.</summary>
internal interface ICrowd
{
    /// <summary>The sum of opinions, in <see cref="FixedPoint.OpinionUnit"/>.</summary>
    long Sum();

    /// <summary>Those above the threshold less those below its negative.</summary>
    int Lead(float threshold);

    /// <summary>Moves every agent one step, and returns the new <see cref="Sum"/>.</summary>
    long Move(int step, Drift<float> drift);
}

/// <summary>The time loop of the particle and hybrid models, for every fast back end and layout.</summary>
internal static class Realization<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>
    /// Takes a run through the steps from <paramref name="from"/> up to <paramref name="to"/>. The vote, with any poll that
    /// falls on it, counts as one more step after the last.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Advance<TTeam, TCrowd>(in TTeam team, in TCrowd crowd, in KernelPlan plan, int from, int to)
        where TTeam : struct, ITeam<F, I>
        where TCrowd : struct, ICrowd
    {
        int taken = PollRule.CountBefore<TTeam, F, I>(in team, in plan.Polls, from);
        int nextPoll = PollRule.Step<TTeam, F, I>(in team, in plan.Polls, taken);
        long sum = crowd.Sum();
        float densityMean = DensityRule<L, F, I>.ToShare(DensityRule<L, F, I>.Integrate(in team, in plan.Grid, NodeRow.Moment));
        for (int step = from; step < to; step++)
        {
            for (; nextPoll == step; nextPoll = PollRule.Step<TTeam, F, I>(in team, in plan.Polls, taken))
            {
                int lead = crowd.Lead(plan.Polls.Undecided) - plan.Agents.Padding;
                team.Record(Tally.FirstPoll + taken, lead);
                team.Publish(taken, PollRule.Strength<Scalar, float, int>(Exact.Mul(lead, plan.PerAgent), plan.Polls.Exponent));
                taken++;
            }

            if (step < plan.Steps)
            {
                var bias = new Drift<float>(0f, 0f);
                for (int poll = 0; poll < taken; poll++)
                {
                    float weight = PollRule.Weight<TTeam, F, I>(in team, in plan.Polls, poll, step);
                    bias = PollRule.Add<Scalar, float, int>(in bias, in plan.Polls, weight, team.Read(poll));
                }

                float opinions = sum - ((long)plan.Agents.Padding * FixedPoint.OpinionUnit);
                float offset = Exact.Fma(plan.Agents.SumPull, opinions, Exact.Fma(plan.Agents.DensityPull, densityMean, bias.Offset));
                if (plan.Grid.Count > 0)
                {
                    densityMean = DensityRule<L, F, I>.Step(in team, in plan, in bias, densityMean);
                }

                sum = crowd.Move(step, new Drift<float>(offset, Exact.Sub(bias.Slope, plan.Agents.TotalPull)));
            }
        }

        if (to > plan.Steps)
        {
            team.Record(Tally.Vote, crowd.Lead(0f) - plan.Agents.Padding);
            team.Record(Tally.DensityVote, DensityRule<L, F, I>.Integrate(in team, in plan.Grid, NodeRow.Vote));
        }
    }
}
