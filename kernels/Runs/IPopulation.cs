namespace GpuOpinion.Kernels;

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

    /// <summary>Moves the opinions one step, under what everyone feels.</summary>
    void Step(in TRun run, in KernelPlan plan, int step, in Drift<F> felt);

    /// <summary>Records the tallies of the vote.</summary>
    void Vote(in TRun run, in KernelPlan plan);
}
