using GpuOpinion;
using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.KernelCheck;
using GpuOpinion.Kernels;
using GpuOpinion.Models;

// Runs the compiled kernels through the product's own host code. scripts/check-kernels.sh sets up the drivers.
if (args is not [("cuda" or "opencl" or "cost") and var job, .. var rest])
{
    Console.Error.WriteLine(
        "usage: GpuOpinion.KernelCheck cuda|opencl THREADS [NAME]   or   GpuOpinion.KernelCheck cost [NAME]");
    return 2;
}

if (job != "opencl")
{
    StubGpu.Attach();
}

using var engine = new Engine(new EngineOptions { Backend = job == "opencl" ? Backend.OpenCL : Backend.Cuda });
var gpu = (GpuBackend)engine.Current;
gpu.ChecksItself = false;
if (job == "cost")
{
    return Cost.Print(gpu, rest.FirstOrDefault()) ? 0 : 1;
}

Type[] sizes = [.. gpu.Devices[0].SharedSizes.Select(size => size.Size), typeof(StateShared)];
int threads = int.Parse(rest[0], null);
int failures = 0;
KernelCase[] cases =
    [.. KernelCase.All(sizes).Where(c => rest.Length < 2 || c.Name.StartsWith(rest[1], StringComparison.Ordinal))];
foreach (KernelCase check in cases)
{
    var plan = Planner.Checked(check.Scenario);
    gpu.Adjust = layout => check.Adjust(layout) with { Threads = threads };
    using IRunner tested = gpu.CreateRunners(plan, check.Runs)[0];
    using IRunner cpu = new CpuBackend(1).CreateRunners(plan, 1)[0];
    var deviation = Deviation.Between(tested, cpu, plan, check.Runs);
    failures += deviation.Identical ? 0 : 1;
    Console.WriteLine($"{(deviation.Identical ? "ok    " : "FAILED")} {check.Name}: {deviation}");
}

if (rest.Length < 2)
{
    int loaded = gpu.KernelCount;
    int existing = KernelCase.CountVariants(sizes.Length);
    failures += loaded == existing ? 0 : 1;
    Console.WriteLine(
        $"{(loaded == existing ? "ok    " : "FAILED")} {loaded} of {existing} kernel variants ran on {engine.Device}");
}

return failures == 0 && cases.Length > 0 && (job == "opencl" || StubGpu.ChecksCatchFaults()) ? 0 : 1;
