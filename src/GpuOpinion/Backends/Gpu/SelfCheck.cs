using GpuOpinion.Backends.Cpu;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>Before a kernel is trusted, runs a few steps of the job's own scenario on it, and compares them with the CPU's.</summary>
internal sealed class SelfCheck
{
    private const int Steps = 6;
    private const int MostAgents = 12_001;
    private const int Runs = 3;

    private readonly HashSet<object> passed = [];

    /// <exception cref="BackendException">The device's numbers are wrong.</exception>
    public void Require(GpuDevice device, Plan plan, GpuLayout layout)
    {
        Scenario s = plan.Scenario;
        object paths =
            (device, s.Model, AgentVariants.Of(s)[1], s.HasDensity, s.Scheme, s.Initial, layout.Wide, layout.SharedSize, layout.SharedOpinions, layout.Threads);
        if (passed.Contains(paths))
        {
            return;
        }

        var brief = new Plan(s with
        {
            Agents = plan.IsFluctuating ? s.Agents : Math.Min(s.Agents, MostAgents),
            Time = Steps * plan.TimeStep,
            TimeNodes = Steps + 1,
            Polls = s.Polls.Count > 0 ? [2.5 * plan.TimeStep] : [],
        });
        using IRunner cpu = new CpuBackend(1).CreateRunners(brief, 1)[0];
        using IRunner gpu = GpuRunner.Create(device, new CompiledPlan(brief), layout with { Capacity = Math.Min(layout.Capacity, Runs) });
        var deviation = Deviation.Between(gpu, cpu, brief, Runs);
        if (!deviation.IsAcceptableFor(device.Info.Backend))
        {
            throw new BackendException($"its self-check against the cpu back end found {deviation}");
        }

        passed.Add(paths);
    }
}
