using GpuOpinion.Backends.Cpu;
using GpuOpinion.Compiling;
using GpuOpinion.Models;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// Before a kernel is trusted, runs a few steps of the job's own scenario on it, and compares them with the CPU's.
/// </summary>
internal sealed class SelfCheck
{
    private const int Steps = 6;
    private const int MostAgents = 12_001;
    private const int Runs = 3;

    private readonly HashSet<object> passed = [];

    /// <exception cref="BackendException">The device's numbers are wrong.</exception>
    public void Require(GpuDevice device, CompiledPlan compiled, GpuLayout layout)
    {
        Plan plan = compiled.Plan;
        Scenario s = plan.Scenario;
        string variant = string.Join<Type>(' ', compiled.Variant);
        object branches = (plan.Grid is null, s.Scheme, s.Initial);
        object paths =
            (device, variant, branches, layout.Wide, layout.SharedSize, layout.Threads);
        if (passed.Contains(paths))
        {
            return;
        }

        Plan brief = Planner.Unchecked(s with
        {
            Agents = plan.SimulatedAgents > MostAgents ? MostAgents : s.Agents,
            Time = Steps * plan.TimeStep,
            TimeNodes = Steps + 1,
            Polls = s.Polls.Count > 0 ? [2.5 * plan.TimeStep] : [],
        });
        using IRunner cpu = new CpuBackend(1).CreateRunners(brief, 1)[0];
        using IRunner gpu = GpuRunner.Create(
            device, CompiledPlan.Of(brief), layout with { Capacity = Math.Min(layout.Capacity, Runs) });
        var deviation = Deviation.Between(gpu, cpu, brief, Runs);
        if (!deviation.IsAcceptableFor(device.Info.Backend))
        {
            throw new BackendException($"its self-check against the cpu back end found {deviation}");
        }

        passed.Add(paths);
    }
}
