using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Layouts;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// Before a kernel is trusted, compares its device's arithmetic with the CPU's, and then a few steps of the job's own
/// scenario.
/// </summary>
/// <param name="tolerate">Hears of an OpenCL device that differs only by rounding. Without it, that fails.</param>
internal sealed class SelfCheck(Action<string>? tolerate)
{
    private const int Steps = 6;
    private const int MostAgents = 12_001;
    private const int Runs = 3;

    private readonly HashSet<object> passed = [];

    /// <summary>Whether every device has given the CPU's bits so far.</summary>
    public bool IsExact { get; private set; } = true;

    /// <exception cref="BackendException">The device's numbers are wrong.</exception>
    public void Require(GpuDevice device, Layout layout, GpuShape shape)
    {
        Plan plan = layout.Compiled.Plan;
        string kind = JobKind.Of(plan.Scenario);
        object paths = (device, layout.GetType(), kind, shape.Wide, shape.SharedSize, shape.Threads);
        if (passed.Contains(paths))
        {
            return;
        }

        Plan brief = Planner.Unchecked(Shortened(plan));
        using IRunner cpu = new CpuBackend(1).CreateRunners(brief, 1)[0];
        GpuShape few = shape with { Capacity = Math.Min(shape.Capacity, Runs) };
        using IRunner gpu = GpuRunner.Create(device, Layout.Of(brief), few);
        var deviation = Deviation.Between(gpu, cpu, brief, Runs);
        string? fault = deviation.Identical ? null : deviation.ToString();
        fault ??= passed.Contains(device) ? null : ArithmeticCheck.Fault(device);
        if (fault is not null)
        {
            Tolerate(device, fault, deviation.IsAcceptableFor(device.Info.Backend));
        }

        passed.UnionWith([paths, device]);
    }

    /// <summary>The first steps of a job, with one of each kind of event that it has.</summary>
    private static Scenario Shortened(Plan plan)
    {
        Scenario s = plan.Scenario;
        double step = plan.TimeStep;
        return s with
        {
            Agents = plan.SimulatedAgents > MostAgents ? MostAgents : s.Agents,
            Groups = [.. s.Groups.Select(group => group with { Share = 1 })],
            Time = Steps * step,
            TimeNodes = Steps + 1,
            Polls = s.Polls.Count > 0 ? [2.5 * step] : [],
            PollSample = [.. s.PollSample.Take(s.Polls.Count > 0 ? 1 : 0)],
            PollOffset = [.. s.PollOffset.Take(s.Polls.Count > 0 ? 1 : 0)],
            Campaigns = [.. s.Campaigns.Select(campaign => campaign with { From = 1.5 * step, To = 4.5 * step })],
            Record = s.Record is null ? null : 3,
        };
    }

    private void Tolerate(GpuDevice device, string fault, bool isRounding)
    {
        string finding = $"its self-check against the cpu back end found {fault}";
        if (!isRounding || device.Info.Backend != Backend.OpenCL)
        {
            throw new BackendException(finding);
        }

        if (tolerate is null)
        {
            throw new BackendException(finding + ". That is only rounding, which --backend opencl accepts");
        }

        if (IsExact)
        {
            tolerate($"{device.Info.Name} rounds differently: {finding}. Its runs are valid, but not those of cpu.");
        }

        IsExact = false;
    }
}
