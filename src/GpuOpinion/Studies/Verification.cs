using System.Diagnostics;
using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Backends.Reference;
using GpuOpinion.Models;
using GpuOpinion.Planning;

namespace GpuOpinion.Studies;

/// <summary>One line of a verification.</summary>
internal sealed record Finding(string Device, string Case, string Against, bool Passed, bool IsExact, string Detail);

/// <summary>
/// Checks a back end path by path against the reference and the CPU, on every model and layout, and times it.
/// </summary>
internal static class Verification
{
    private const int Runs = 3;

    /// <summary>With 1003 agents none starts exactly on a cell's edge, where rounding would choose its cell.</summary>
    private static readonly Scenario Brief = new()
    {
        Agents = 1003,
        Time = 0.012,
        TimeNodes = 13,
        Polls = [0.003, 0.005],
        PollDuration = 0.005,
        Runs = Runs,
    };

    public static IReadOnlyList<CheckCase> Cases { get; } =
        [.. ModelRules.All.SelectMany(model => model.CheckCases(Brief))];

    /// <summary>A driver's failure in one case is a finding, and the other cases still run.</summary>
    public static List<Finding> Check(Engine engine, ProgressScope scope)
    {
        var findings = new List<Finding>();
        var gpu = engine.Current as GpuBackend;
        string[] devices = gpu is null ? [engine.Device] : gpu.DeviceNames;
        gpu?.ChecksItself = false;
        foreach ((int index, (string name, Scenario scenario, bool wide)) in Cases.Index())
        {
            scope.Token.ThrowIfCancellationRequested();
            scope.Report((double)index / Cases.Count);
            Plan plan = Planner.Checked(scenario);
            gpu?.Adjust = shape => wide
                ? shape with { Wide = true, Capacity = 1, ThreadGroups = 5, SegmentAgents = 9216 }
                : shape;
            IBackend tested = engine.Backend switch
            {
                Backend.Cpu when wide => new CpuBackend(2, coresPerRun: 2),
                Backend.Reference => new ReferenceBackend(1, countsInStrips: true),
                _ => engine.Current,
            };
            foreach (IBackend trusted in Standards(tested, wide))
            {
                findings.AddRange(Compare(tested, trusted, plan, devices, name));
            }
        }

        gpu?.Adjust = shape => shape;
        findings.AddRange(gpu?.Devices.Select(Arithmetic) ?? []);
        return findings;
    }

    /// <summary>Agent-steps a second, on an ensemble grown until it takes half a second.</summary>
    public static double Speed(Engine engine, Scenario scenario, ProgressScope scope)
    {
        for (int runs = 1; ; runs *= 4)
        {
            Plan plan = Planner.Checked(scenario with { Runs = runs });
            var clock = Stopwatch.StartNew();
            engine.Simulate(plan, 0, runs, _ => { }, null, scope.Silent);
            if (runs > 1 && clock.Elapsed.TotalSeconds >= 0.5)
            {
                return (double)runs * plan.Steps * scenario.Agents / clock.Elapsed.TotalSeconds;
            }
        }
    }

    /// <summary>What a back end is compared with. The same code would agree with it however wrong both were.</summary>
    private static IEnumerable<IBackend> Standards(IBackend tested, bool sharesRun)
    {
        if (tested is not ReferenceBackend)
        {
            yield return new ReferenceBackend(1, countsInStrips: true);
        }

        if (tested is not CpuBackend { IsPortable: true } || sharesRun)
        {
            yield return new CpuBackend(1, portable: true);
        }
    }

    private static Finding Arithmetic(GpuDevice device)
    {
        Finding Found(bool passed, string? fault) => new(
            device.Info.Name, "single operations", "cpu", passed, fault is null, fault ?? "the same bits");
        try
        {
            string? fault = ArithmeticCheck.Fault(device);
            return Found(fault is null || device.Info.Backend == Backend.OpenCL, fault);
        }
        catch (Exception error) when (Drivers.IsFailure(error))
        {
            return Found(false, Drivers.Cause(error));
        }
    }

    private static Finding[] Compare(IBackend tested, IBackend trusted, Plan plan, string[] devices, string name)
    {
        string against = Input.Text.Name(trusted.Kind);
        IReadOnlyList<IRunner> runners = [];
        try
        {
            runners = tested.CreateRunners(plan, Runs * devices.Length);
            using IRunner standard = trusted.CreateRunners(plan, 1)[0];
            Backend looser = trusted.Kind == Backend.Reference ? trusted.Kind : tested.Kind;
            return [.. devices.Zip(runners, (device, runner) =>
            {
                var deviation = Deviation.Between(runner, standard, plan, Runs);
                bool passed = deviation.IsAcceptableFor(looser);
                return new Finding(device, name, against, passed, deviation.Identical, deviation.ToString());
            })];
        }
        catch (Exception error) when (Drivers.IsFailure(error))
        {
            return [new Finding(tested.Device, name, against, false, false, Drivers.Cause(error))];
        }
        finally
        {
            GpuDevice.Release(runners);
        }
    }
}
