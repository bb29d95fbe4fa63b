namespace GpuOpinion.Kernels;

/// <summary>What is counted.</summary>
internal enum Headcount
{
    /// <summary>Those above 0 less those below.</summary>
    Vote,

    /// <summary>Those above the undecided band less those below it.</summary>
    Poll,

    /// <summary>Those on either side of it.</summary>
    Decided,
}

/// <summary>
/// The opinions of a run, as agents or as shares on cells. It is all that the time loop knows of a model.
/// </summary>
internal interface IPopulation<TRun, F, I>
    where TRun : struct, IRun<F, I>
    where F : struct
    where I : struct
{
    /// <summary>
    /// Those beyond the undecided band for yes less those for no, in <see cref="PollConstants.PerLead"/>.
    /// </summary>
    I Poll(in TRun run, in KernelPlan plan, int poll);

    /// <summary>A count of the whole population, in the same unit.</summary>
    I Count(in TRun run, in KernelPlan plan, Headcount what);

    /// <summary>Moves the opinions one step, under what everyone feels.</summary>
    void Step(in TRun run, in KernelPlan plan, int step, in Felt<F> felt);

    /// <summary>Records the tallies of the vote.</summary>
    void Vote(in TRun run, in KernelPlan plan);
}
