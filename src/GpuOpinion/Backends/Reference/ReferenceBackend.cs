using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>Plain double precision, a run on each thread.</summary>
/// <param name="threads">The threads to use.</param>
/// <param name="countsInStrips">Whether agents listen within a bound as on the fast back ends, and not exactly.</param>
internal sealed class ReferenceBackend(int threads, bool countsInStrips = false) : IBackend
{
    public Backend Kind => Backend.Reference;

    public string Device => Invariant($"double precision, {threads} thread{(threads == 1 ? "" : "s")}");

    public IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs)
    {
        long bytes = sizeof(double) * plan.Values;
        int count = Machine.RunsThatFit(plan.Scenario.Agents, bytes, Math.Min(threads, runs));
        return [.. Enumerable.Range(0, count).Select(_ => Create(plan))];
    }

    public IReadOnlyList<IWorker> CreateWorkers() =>
        [.. Enumerable.Range(0, threads).Select(_ => new CoreWorker(new ReferenceBackend(1, countsInStrips)))];

    public void Dispose()
    {
    }

    private ReferenceRun Create(Plan plan)
    {
        Steering.Attach(plan);
        bool isDiscrete = plan.Scenario.Increments == Increments.Discrete;
        ReferenceIncrements increments = isDiscrete ? new ReferenceDiscrete() : new ReferenceGaussian();
        return plan switch
        {
            NetworkPlan network => new ReferenceNetwork(network, increments),
            AgentPlan { Society.IsPlain: true } agents => new ReferenceAgents(agents, increments),
            AgentPlan agents => new ReferenceSociety(agents, increments, countsInStrips),
            _ => new ReferenceCells((CellPlan)plan, increments),
        };
    }
}
