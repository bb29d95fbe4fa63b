using System.Reflection;
using GpuOpinion.Kernels;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace GpuOpinion.Backends.Gpu;

/// <summary>An open device, with its limits and the kernels compiled for it so far.</summary>
internal sealed class GpuDevice : IDisposable
{
    /// <summary>What CUDA gives a group without being asked for more.</summary>
    private const int MostSharedBytes = 48 << 10;

    private readonly Context context;
    private readonly Dictionary<MethodInfo, (Kernel Kernel, Launcher Launcher)> kernels = [];

    public GpuDevice(FoundDevice found)
    {
        Info = found.Info;
        context = Context.Create(builder => builder.ForKernels(emulated: Info.Backend == Backend.Emulator));
        Reduction = found.Shuffles ? typeof(WarpReduction) : typeof(TreeReduction);
        Accelerator = found.Device!.CreateAccelerator(context);
        int limit = found.Shuffles ? WarpReduction.MostThreads : TreeReduction.MostThreads;
        MostThreads = Math.Min(limit, Accelerator.MaxNumThreadsPerGroup);
        Warp = Math.Clamp(Accelerator.WarpSize, 1, MostThreads);
        int cells = found.Shuffles ? WarpReduction.Cells : TreeReduction.Cells;
        SharedFloats = Math.Min(Accelerator.MaxSharedMemoryPerGroup, MostSharedBytes) / sizeof(float) - cells;
        (Type Size, int Floats)[] sizes = found.Shuffles
            ? [(typeof(ExactShared), SharedFloats)]
            : [(typeof(SmallShared), SmallShared.Floats), (typeof(LargeShared), LargeShared.Floats)];
        SharedSizes = [.. sizes.Where(size => size.Floats <= SharedFloats)];
    }

    public DeviceInfo Info { get; }

    public Accelerator Accelerator { get; }

    /// <summary>Held while a kernel is compiled or launched.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The <see cref="IReduction"/> that suits it.</summary>
    public Type Reduction { get; }

    public int Warp { get; }

    /// <summary>The largest thread group.</summary>
    public int MostThreads { get; }

    /// <summary>A group's shared memory, less the reductions' cells.</summary>
    public int SharedFloats { get; }

    /// <summary>
    /// The kinds of <see cref="ISharedSize"/> that can hold opinions on it, each with the most floats that it gives.
    /// </summary>
    public IReadOnlyList<(Type Size, int Floats)> SharedSizes { get; }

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
        method = method.IsGenericMethod
            ? method.MakeGenericMethod(reduces ? [.. variant, Reduction] : variant)
            : method;
        lock (Gate)
        {
            if (!kernels.TryGetValue(method, out (Kernel Kernel, Launcher Launcher) loaded))
            {
                Kernel kernel = Compile(method);
                loaded = (kernel, kernel.CreateLauncherDelegate<Launcher>());
                kernels[method] = loaded;
            }

            return loaded.Launcher;
        }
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

    /// <exception cref="BackendException">The driver refused it; the message has its compiler's words.</exception>
    private Kernel Compile(MethodInfo method)
    {
        var entry = EntryPointDescription.FromExplicitlyGroupedKernel(method);
        CompiledKernel compiled = Accelerator.CompileKernel(entry, new KernelSpecialization(MostThreads, null));
        using var log = new CompilerLog();
        try
        {
            return Accelerator.LoadKernel(compiled.WithExactArithmetic());
        }
        catch (AcceleratorException error)
        {
            throw new BackendException($"its compiler refused a kernel ({Drivers.Cause(error)}): {log.Summary()}");
        }
    }
}
