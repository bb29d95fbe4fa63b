using BenchmarkDotNet.Attributes;
using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Models;

namespace GpuOpinion.Bench;

/// <summary>One core's time loop, for one batch of 199 steps, in each model and at each vector width.</summary>
[MemoryDiagnoser]
public class InnerLoops
{
    private IRunner? runner;
    private int end;

    /// <summary>A setting over the defaults. A scheme implies the hybrid model.</summary>
    [Params("delta=1", "delta=2", "delta=1.5", "scheme=upwind", "scheme=central", "model=fluctuating")]
    public string Settings { get; set; } = "";

    /// <summary>The law of the noise.</summary>
    [ParamsAllValues]
    public Increments Increments { get; set; }

    /// <summary>Whether to pass over AVX-512.</summary>
    [Params(false, true)]
    public bool Portable { get; set; }

    /// <summary>Builds the runner.</summary>
    [GlobalSetup]
    public void Setup()
    {
        var plan = Planner.Checked(
            (Settings.StartsWith("scheme", StringComparison.Ordinal) ? Settings + " model=hybrid theta=0.2" : Settings)
                .Applied() with
            { Increments = Increments });
        (runner, end) = (new CpuBackend(1, Portable).CreateRunners(plan, 1)[0], plan.End);
        runner.Begin(0, runner.Capacity);
    }

    /// <summary>From the start to the vote.</summary>
    [Benchmark]
    public void Batch() => runner!.Advance(0, end);

    /// <summary>Frees the runner.</summary>
    [GlobalCleanup]
    public void Cleanup() => runner?.Dispose();
}
