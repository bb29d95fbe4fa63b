using GpuOpinion.Compiling;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Gpu;

/// <summary>The ILGPU kernels on one or more devices, which share the runs.</summary>
internal sealed class GpuBackend : IBackend
{
    private readonly List<GpuDevice> devices = [];
    private readonly SelfCheck selfCheck = new();

    public GpuBackend(IReadOnlyList<FoundDevice> found)
    {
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

    /// <summary>Changes the chosen layout, so that checks can reach every kernel with small jobs.</summary>
    public Func<GpuLayout, GpuLayout> Adjust { get; set; } = layout => layout;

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
        var compiled = CompiledPlan.Of(plan);
        var runners = new List<IRunner>();
        try
        {
            foreach (GpuDevice device in devices.Take(runs))
            {
                GpuLayout layout = Adjust(GpuLayout.Choose(device, compiled, 1 + ((runs - 1) / devices.Count)));
                if (ChecksItself && Kind != Backend.Emulator)
                {
                    selfCheck.Require(device, compiled, layout);
                }

                runners.Add(GpuRunner.Create(device, compiled, layout));
            }
        }
        catch
        {
            GpuDevice.Release(runners);
            throw;
        }

        return runners;
    }

    public void Dispose() => GpuDevice.Release(devices);
}
