using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>Plain double precision, a run on each thread.</summary>
internal sealed class ReferenceBackend(int threads) : IBackend
{
    public Backend Kind => Backend.Reference;

    public string Device => Invariant($"double precision, {threads} thread{(threads == 1 ? "" : "s")}");

    public IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs)
    {
        long bytes = Math.Max(1, sizeof(double) * (long)plan.SimulatedAgents);
        int count = Machine.RunsThatFit(plan.Scenario.Agents, bytes, Math.Min(threads, runs));
        return [.. Enumerable.Range(0, count).Select(_ => Create(plan))];
    }

    public IReadOnlyList<IWorker> CreateWorkers() =>
        [.. Enumerable.Range(0, threads).Select(_ => new CoreWorker(new ReferenceBackend(1)))];

    public void Dispose()
    {
    }

    private static ReferenceRun Create(Plan plan)
    {
        ReferenceIncrements increments =
            plan.Scenario.Increments == Increments.Discrete ? new ReferenceDiscrete() : new ReferenceGaussian();
        return plan switch
        {
            AgentPlan { Society.IsPlain: true } agents => new ReferenceAgents(agents, increments),
            AgentPlan agents => new ReferenceSociety(agents, increments),
            _ => new ReferenceCells((CellPlan)plan, increments),
        };
    }
}
