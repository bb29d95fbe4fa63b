using System.Reflection;
using GpuOpinion.Kernels;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace GpuOpinion.Backends.Gpu;

/// <summary>An open device, with its limits and the kernels compiled for it so far.</summary>
internal sealed class GpuDevice : IDisposable
{
    private readonly Context context = Context.Create(builder => builder.ForKernels());
    private readonly Dictionary<MethodInfo, (Kernel Kernel, Launcher Launcher)> kernels = [];

    public GpuDevice(FoundDevice found)
    {
        Info = found.Info;
        Reduction = found.Shuffles ? typeof(WarpReduction) : typeof(TreeReduction);
        Accelerator = found.Device!.CreateAccelerator(context);
        MostThreads = Math.Min(TreeReduction.MostThreads, Accelerator.MaxNumThreadsPerGroup);
        Warp = Math.Clamp(Accelerator.WarpSize, 1, MostThreads);
        SharedFloats = (Accelerator.MaxSharedMemoryPerGroup / sizeof(float)) - (
            3 * (found.Shuffles ? WarpReduction.Cells : TreeReduction.Cells));
    }

    public DeviceInfo Info { get; }

    public Accelerator Accelerator { get; }

    /// <summary>The <see cref="IReduction"/> that suits it.</summary>
    public Type Reduction { get; }

    public int Warp { get; }

    /// <summary>The largest group. Beyond 256 threads a launch can run out of registers.</summary>
    public int MostThreads { get; }

    /// <summary>A group's shared memory, less the reductions' cells.</summary>
    public int SharedFloats { get; }

    public int KernelCount => kernels.Count;

    public int Multiprocessors => Math.Max(1, Accelerator.NumMultiprocessors);

    /// <summary>
    /// A guess at one multiprocessor's agent-steps a second. It sizes batches and launches, and nothing else.
    /// </summary>
    public double Pace => Info.Backend == Backend.Emulator ? 1e6 : 1e9;

    public long FreeMemory => Accelerator is CudaAccelerator cuda ? cuda.GetFreeMemory() : Info.Memory;

    /// <summary>Compiles a kernel once. A type argument beyond the variant is this device's reduction.</summary>
    public Launcher Load(Type owner, string name, params Type[] variant)
    {
        MethodInfo method = owner.GetMethod(name)!;
        bool reduces = method.GetGenericArguments().Length > variant.Length;
        method = method.MakeGenericMethod(reduces ? [.. variant, Reduction] : variant);
        if (!kernels.TryGetValue(method, out (Kernel Kernel, Launcher Launcher) loaded))
        {
            Kernel kernel = Accelerator.LoadKernel(method, new KernelSpecialization(MostThreads, null));
            loaded = (kernel, kernel.CreateLauncherDelegate<Launcher>());
            kernels[method] = loaded;
        }

        return loaded.Launcher;
    }

    /// <summary>
    /// Releases things on a device that may have failed, in which case releasing fails too and there is nothing more to
    /// do.
    /// </summary>
    public static void Release(params IEnumerable<IDisposable> resources)
    {
        foreach (IDisposable resource in resources)
        {
            try
            {
                resource.Dispose();
            }
            catch (AcceleratorException)
            {
            }
        }
    }

    public void Dispose() => Release(Accelerator, context);
}
