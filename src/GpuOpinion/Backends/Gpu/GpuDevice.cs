using System.Reflection;
using GpuOpinion.Kernels;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace GpuOpinion.Backends.Gpu;

/// <summary>An open device, with its limits and the kernels compiled for it so far.</summary>
internal sealed class GpuDevice : IDisposable
{
    /// <summary>What CUDA gives a thread group without being asked for more.</summary>
    private const int MostSharedBytes = 48 << 10;

    /// <summary>So many of the largest thread groups must fit a multiprocessor, which bounds their registers.</summary>
    private const int FewestResident = 2;

    private readonly Context context;
    private readonly KernelLoader loader;
    private readonly Dictionary<MethodInfo, (Kernel Kernel, Launcher Launcher)> kernels = [];

    public GpuDevice(FoundDevice found)
    {
        Info = found.Info;
        context = Context.Create(builder => builder.ForKernels(emulated: Info.Backend == Backend.Emulator));
        Shuffles = found.Shuffles;
        Accelerator = found.Device!.CreateAccelerator(context);
        int limit = found.Shuffles ? WarpReduction.MostThreads : TreeReduction.MostThreads;
        MostThreads = Math.Min(limit, Accelerator.MaxNumThreadsPerGroup);
        Warp = Math.Clamp(Accelerator.WarpSize, 1, MostThreads);
        var groups = new KernelSpecialization(MostThreads, Accelerator is CudaAccelerator ? FewestResident : null);
        loader = new KernelLoader(Accelerator, groups, KernelCache.OfUser);
        int reducing = found.Shuffles ? WarpReduction.Words : TreeReduction.Words;
        SharedFloats = Math.Min(Accelerator.MaxSharedMemoryPerGroup, MostSharedBytes) / sizeof(float) - reducing;
        (SharedSize Size, int Floats)[] sizes = found.Shuffles
            ? [(SharedSize.Exact, SharedFloats)]
            : [(SharedSize.Small, SmallShared.Floats), (SharedSize.Large, LargeShared.Floats)];
        SharedSizes = [.. sizes.Where(size => size.Floats <= SharedFloats)];
    }

    public DeviceInfo Info { get; }

    public Accelerator Accelerator { get; }

    /// <summary>Held while a kernel is compiled or launched.</summary>
    public Lock Gate { get; } = new();

    /// <summary>Whether its warps shuffle, which decides its <see cref="IReduction"/>.</summary>
    public bool Shuffles { get; }

    public int Warp { get; }

    /// <summary>The largest thread group.</summary>
    public int MostThreads { get; }

    /// <summary>A thread group's shared memory, less the reductions' words.</summary>
    public int SharedFloats { get; }

    /// <summary>
    /// The kinds of <see cref="ISharedSize"/> that can hold opinions on it, each with the most floats that it gives.
    /// </summary>
    public IReadOnlyList<(SharedSize Size, int Floats)> SharedSizes { get; }

    public int KernelCount => kernels.Count;

    public int Multiprocessors => Math.Max(1, Accelerator.NumMultiprocessors);

    /// <summary>
    /// A guess at one multiprocessor's agent-steps a second. It sizes batches and launches, and nothing else.
    /// </summary>
    public double Pace => Info.Backend == Backend.Emulator ? 1e6 : 1e9;

    public long FreeMemory => Accelerator is CudaAccelerator cuda ? cuda.GetFreeMemory() : Info.Memory;

    /// <summary>Loads ILGPU on a spare thread, which starts no driver.</summary>
    public static void WarmUp() =>
        Task.Run(() => Context.Create(builder => builder.ForKernels(emulated: false)).Dispose());

    /// <summary>The least shared memory that holds so many floats; failing that, what holds a state alone.</summary>
    public SharedSize SharedSizeFor(long floats) =>
        SharedSizes.Where(size => size.Floats >= floats).Select(size => size.Size).FirstOrDefault(SharedSize.State);

    /// <summary>The fewest whole warps that get through some tasks in the fewest passes, or in more if asked.</summary>
    public int ThreadsFor(int tasks, int fewestPasses)
    {
        int most = MostThreads / Warp * Warp;
        int passes = Math.Max(fewestPasses, (tasks + most - 1) / most);
        return Tiles.RoundUp((tasks + passes - 1) / passes, Warp);
    }

    /// <summary>Loads a kernel once.</summary>
    public Launcher Load(KernelMethod source)
    {
        MethodInfo method = source.Method;
        lock (Gate)
        {
            if (!kernels.TryGetValue(method, out (Kernel Kernel, Launcher Launcher) loaded))
            {
                Kernel kernel = loader.Load(method);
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
}
