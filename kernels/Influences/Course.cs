namespace GpuOpinion.Kernels;

/// <summary>What recording the course of the race needs.</summary>
internal struct CourseConstants
{
    public int Count;

    /// <summary>Where the table has the <see cref="Schedule"/> of the instants.</summary>
    public int StepsAt;

    /// <summary>The first instant's tally.</summary>
    public int TalliesAt;
}

/// <summary>Records the true lead at some instants, and moves nobody.</summary>
internal struct Course<F, I, TRun>(int taken)
    where F : struct
    where I : struct
    where TRun : struct, IRun<F, I>
{
    /// <summary>Records the instant that falls on a step, if one does, and returns the step of the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Take<TPopulation>(in TRun run, ref TPopulation population, in KernelPlan plan, int step)
        where TPopulation : struct, IPopulation<TRun, F, I>
    {
        if (run.Whole(plan.Course.StepsAt + taken) == step)
        {
            run.Record(plan.Course.TalliesAt + taken, population.Count(in run, in plan, Headcount.Vote));
            taken++;
        }

        return run.Whole(plan.Course.StepsAt + taken);
    }
}
