using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GpuOpinion;
using GpuOpinion.Bench;

switch (args)
{
    case ["peers", var built, var python, var scripts, var only]:
        var workloads = new Workloads(built, python, scripts);
        var networks = new NetworkWorkloads(built, python, scripts);
        Console.WriteLine(Engine.ListDevices().Single(device => device.Backend == Backend.Cpu).Name);
        Comparisons.Print("Agent-steps a second", workloads.Rates.Concat(networks.Rates), only);
        Comparisons.Print("Seconds", workloads.Times.Concat(networks.Times), only);
        if (only is "" or "Network")
        {
            networks.PrintMemory(workloads.Tool);
        }

        if (only.Length == 0)
        {
            Footprint.Print(workloads.Tool);
            IssueLimit.Print(workloads.Tool);
        }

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
    case ["coverage", .. var size]:
        int[] numbers = [.. size.Select(int.Parse)];
        Coverage.Print(races: numbers.FirstOrDefault(300), firstSeed: numbers.Skip(1).FirstOrDefault(1));
        return 0;
    case ["confidence"]:
        ConfidenceValidity.Print();
        return 0;
    default:
        Console.Error.WriteLine("Run bench/run.sh, which builds what this needs.");
        return 2;
}
