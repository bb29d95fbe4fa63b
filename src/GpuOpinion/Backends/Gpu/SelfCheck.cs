using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Layouts;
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

        // Agents in shared memory are few already, and in other groups they could outgrow it.
        bool isCut = shape.Wide || shape.SharedSize == SharedSize.State;
        Plan brief = Brief.FirstSteps(isCut ? Brief.WithAgents(plan, MostAgents) : plan, Steps);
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
