using GpuOpinion;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.KernelCheck;

// Runs the compiled kernels through the product's own host code. scripts/check-kernels.sh sets up the drivers.
const string RealDriver = "--real-driver";
const string OneSize = "--one-size";
const string Assemble = "--assemble";
bool isReal = args.Contains(RealDriver);
string[] words = [.. args.Where(arg => arg is not (RealDriver or OneSize or Assemble))];
if (words is not ([("cuda" or "opencl"), _, ..] or [("cost" or "devices" or "layouts"), ..]))
{
    Console.Error.WriteLine(
        $"usage: GpuOpinion.KernelCheck cuda|opencl THREADS [NAME] [{RealDriver}] [{OneSize}] [{Assemble}]"
            + "   or   cost [NAME]   or   devices   or   layouts");
    return 2;
}

Backend backend = words[0] == "opencl" ? Backend.OpenCL : Backend.Cuda;
bool interprets = backend == Backend.Cuda && !isReal;
if (interprets)
{
    StubGpu.Attach();
}

try
{
    if (words[0] is "devices" or "layouts")
    {
        return (words[0] == "devices" ? TwoDevices.Check() : RandomLayouts.Check()) ? 0 : 1;
    }

    using var engine = new Engine(new EngineOptions { Backend = backend });
    var gpu = (GpuBackend)engine.Current;
    gpu.ChecksItself = false;
    if (words[0] == "cost")
    {
        string? job = words.ElementAtOrDefault(1);
        return (job is "network" || Cost.Print(gpu, job)) & (
            job is not (null or "network") || NetworkCost.Print(gpu)) ? 0 : 1;
    }

    string? only = words.ElementAtOrDefault(2);
    bool passed = Variants.Check(gpu, int.Parse(words[1], null), only, interprets, args.Contains(OneSize));
    passed &= !args.Contains(Assemble) || Assembler.Check(StubGpu.Launched);
    return passed && (!interprets || only is not null || StubGpu.ChecksCatchFaults()) ? 0 : 1;
}
catch (Exception error) when (error is InputException or BackendException)
{
    Console.WriteLine($"FAILED {error.Message}");
    return 1;
}
