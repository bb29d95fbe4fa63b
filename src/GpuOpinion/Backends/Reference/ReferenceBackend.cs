using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>Plain double precision, a run on each thread.</summary>
internal sealed class ReferenceBackend(int threads) : IBackend
{
    public Backend Kind => Backend.Reference;

    public string Device => Invariant($"double precision, {threads} thread{(threads == 1 ? "" : "s")}");

    public IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs)
    {
        int count = Machine.RunsThatFit(plan.Scenario.Agents, plan.IsFluctuating ? 1 : sizeof(double) * plan.Scenario.Agents, Math.Min(threads, runs));
        return [.. Enumerable.Range(0, count).Select(IRunner (_) => plan.IsFluctuating ? new ReferenceFluctuating(plan) : new ReferenceAgents(plan))];
    }

    public void Dispose()
    {
    }
}
