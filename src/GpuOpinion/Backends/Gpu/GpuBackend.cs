using GpuOpinion.Backends.Layouts;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>The ILGPU kernels on one or more devices, which share the runs.</summary>
internal sealed class GpuBackend : IBackend
{
    public const int FewestQueues = 4;

    private const int MostQueues = 16;

    private readonly List<GpuDevice> devices = [];
    private readonly SelfCheck selfCheck;

    /// <param name="found">The devices.</param>
    /// <param name="tolerate">Hears of one that differs from the CPU by rounding. Without it, that fails.</param>
    public GpuBackend(IReadOnlyList<FoundDevice> found, Action<string>? tolerate = null)
    {
        selfCheck = new SelfCheck(tolerate);
        Kind = found[0].Info.Backend;
        Device = string.Join(" + ", found.Select(device => device.Info.Name));
        try
        {
            devices.AddRange(found.Select(device => new GpuDevice(device)));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Backend Kind { get; }

    public string Device { get; }

    public bool MatchesCpu => selfCheck.IsExact;

    /// <summary>Changes the chosen shape, so that checks can reach every kernel with small jobs.</summary>
    public Func<GpuShape, GpuShape> Adjust { get; set; } = shape => shape;

    /// <summary>
    /// Whether each kernel is checked before its first use. Off where the caller compares the results itself.
    /// </summary>
    public bool ChecksItself { get; set; } = true;

    public IReadOnlyList<GpuDevice> Devices => devices;

    public string[] DeviceNames => [.. devices.Select(device => device.Info.Name)];

    /// <summary>The kernels compiled so far.</summary>
    public int KernelCount => devices.Sum(device => device.KernelCount);

    public IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs)
    {
        var layout = Layout.Of(plan);
        var runners = new List<IRunner>();
        try
        {
            foreach (GpuDevice device in devices.Take(runs))
            {
                GpuShape shape = CheckedShape(device, layout, 1 + ((runs - 1) / devices.Count));
                runners.Add(GpuRunner.Create(device, layout, shape));
            }
        }
        catch
        {
            GpuDevice.Release(runners);
            throw;
        }

        return runners;
    }

    /// <summary>A small ensemble fills only part of a device, so each device gets several queues.</summary>
    public IReadOnlyList<IWorker> CreateWorkers()
    {
        // A thread that waits for its queue spins, so more than the cores would only delay one another.
        int queues = Math.Clamp(Machine.Processors / devices.Count, FewestQueues, MostQueues);
        return [.. Enumerable.Range(0, queues).SelectMany(_ => devices.Select(device => new Worker(this, device)))];
    }

    public void Dispose() => GpuDevice.Release(devices);

    private GpuShape CheckedShape(GpuDevice device, Layout layout, int runs)
    {
        GpuShape shape = Adjust(layout.ShapeOn(device, runs));
        if (ChecksItself && Kind != Backend.Emulator)
        {
            lock (selfCheck)
            {
                selfCheck.Require(device, layout, shape);
            }
        }

        return shape;
    }

    private sealed class Worker(GpuBackend backend, GpuDevice device) : IWorker
    {
        private GpuQueue? queue;

        public IRunner CreateRunner(Plan plan, int runs)
        {
            var layout = Layout.Of(plan);
            queue ??= new GpuQueue(device);
            return layout.OnGpu(queue, backend.CheckedShape(device, layout, runs));
        }

        public void Dispose() => queue?.Dispose();
    }
}
