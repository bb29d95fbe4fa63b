using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GpuOpinion.Bench;

switch (args)
{
    case ["peers", var tool, var baseline, var python, var script]:
        new Comparisons(tool, baseline, [python, script]).Print();
        Footprint.Print(tool);
        IssueLimit.Print(tool);
        return 0;
    case ["loops"]:
        return BenchmarkRunner.Run<InnerLoops>(
            DefaultConfig.Instance.AddJob(
                Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))).HasCriticalValidationErrors
            ? 1
            : 0;
    case ["validity"]:
        Validity.Print();
        return 0;
    default:
        Console.Error.WriteLine("Run bench/run.sh, which builds what this needs.");
        return 2;
}
