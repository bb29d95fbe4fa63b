using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Backends.Reference;
using GpuOpinion.Input;

namespace GpuOpinion.Backends;

/// <summary>Turns an engine's options into an open back end.</summary>
internal static class BackendChoice
{
    private const int MostThreads = 1024;

    private static readonly Backend[] RealKinds = [Backend.Cuda, Backend.OpenCL];

    /// <summary>The back end that the options name; null if they leave the choice to each job.</summary>
    public static IBackend? Open(EngineOptions options, Action<string> warn)
    {
        if (!Enum.IsDefined(options.Backend))
        {
            throw new InputException($"backend: it takes one of {string.Join(", ", Text.Names<Backend>())}.");
        }

        int threads = Threads(options);
        if (options.Backend is Backend.Cpu or Backend.Reference)
        {
            if (options.Devices.Count > 0)
            {
                string backend = Text.Name(options.Backend);
                throw new InputException($"device: it picks GPUs, which the {backend} back end does not use.");
            }

            return options.Backend == Backend.Cpu ? new CpuBackend(threads) : new ReferenceBackend(threads);
        }

        bool auto = options.Backend == Backend.Auto;
        if (auto && options.Devices.Count == 0)
        {
            return null;
        }

        var problems = new List<string>();
        GpuBackend? gpu = FirstGpu(options, problems, warn);
        if (gpu is null)
        {
            string setting = auto ? "device" : "backend";
            throw new InputException($"{setting}: there is no usable GPU ({string.Join("; ", problems)}).");
        }

        return gpu;
    }

    /// <summary>Null if no device can be used; the reasons then join the problems.</summary>
    public static GpuBackend? FirstGpu(EngineOptions options, List<string> problems, Action<string> warn)
    {
        Backend[] kinds = options.Backend is Backend.Auto or Backend.Gpu ? RealKinds : [options.Backend];
        return kinds.Select(kind => TryGpu(kind, options, problems, warn)).FirstOrDefault(gpu => gpu is not null);
    }

    /// <summary>Whether there could be a GPU to use, without starting a driver.</summary>
    public static bool HasDriver() => RealKinds.Any(kind => Obstacle(kind) is null);

    public static int Threads(EngineOptions options)
    {
        if (options.Threads is < 1 or > MostThreads)
        {
            string allowed = Invariant($"a whole number from 1 to {MostThreads}");
            throw new InputException(Invariant($"threads: '{options.Threads}' is not allowed; it takes {allowed}."));
        }

        return options.Threads ?? Machine.Processors;
    }

    /// <summary>The devices of every back end.</summary>
    public static IReadOnlyList<DeviceInfo> AllDevices(EngineOptions options) =>
    [
        .. Devices(Backend.Cuda, options),
        .. Devices(Backend.OpenCL, options),
        new DeviceInfo(Backend.Cpu, null, new CpuBackend(Machine.Processors).Device, Machine.Memory, null),
        .. Devices(Backend.Emulator, options),
    ];

    /// <summary>The devices of one GPU back end, or why it has none.</summary>
    public static IReadOnlyList<DeviceInfo> Devices(Backend kind, EngineOptions options)
    {
        if (Obstacle(kind) is { } obstacle)
        {
            return [DeviceInfo.Missing(kind, obstacle)];
        }

        return kind != Backend.Emulator && options.Probe is not null
            ? options.Probe(kind, options.Devices)
            : [.. Drivers.Find(kind).Select(found => found.Info)];
    }

    /// <summary>What rules a kind out before its driver is started; null if nothing does.</summary>
    private static string? Obstacle(Backend kind) => kind == Backend.Emulator ? null
        : !DriverLibraries.IsInstalled(kind) ? "no driver is installed, or its library does not load"
        : Slurm.Withholds(kind) ? "Slurm has granted this job no GPU"
        : null;

    /// <summary>Null if this kind has no device to use; the reasons then join the problems.</summary>
    private static GpuBackend? TryGpu(Backend kind, EngineOptions options, List<string> problems, Action<string> warn)
    {
        if (kind == Backend.Cuda && options.Probe is not null && Obstacle(kind) is null)
        {
            GpuDevice.WarmUp();
        }

        IReadOnlyList<DeviceInfo> devices = Devices(kind, options);
        if (devices.Any(device => device.Problem is null))
        {
            try
            {
                return new GpuBackend(Wanted(kind, devices, options.Devices), options.Backend == kind ? warn : null);
            }
            catch (Exception error) when (Drivers.IsFailure(error))
            {
                string failure = $"The {Text.Name(kind)} back end could not start: {Drivers.Cause(error)}.";
                if (options.Backend != Backend.Auto)
                {
                    throw new BackendException(failure, error);
                }

                problems.Add($"{Text.Name(kind)}: {Drivers.Cause(error)}");
                warn(failure + " It is passed over.");
                return null;
            }
        }

        foreach (DeviceInfo device in devices)
        {
            problems.Add($"{Text.Name(kind)}: {(device.Index is null ? "" : device.Name + ": ")}{device.Problem}");
        }

        // An OpenCL loader without a GPU behind it is common, and no cause for alarm; a CUDA driver without one is.
        bool driverFailed = devices[0].Problem!.StartsWith(Drivers.Failed, StringComparison.Ordinal);
        bool alarming = kind == Backend.Cuda || driverFailed;
        if (options.Backend == Backend.Auto && alarming && Obstacle(kind) is null)
        {
            warn($"Passing over {problems[^1]}.");
        }

        return null;
    }

    private static FoundDevice[] Wanted(Backend kind, IReadOnlyList<DeviceInfo> devices, IReadOnlyList<int> wanted)
    {
        int[] usable = [.. devices.Where(device => device.Problem is null).Select(device => device.Index!.Value)];
        foreach (int index in wanted)
        {
            DeviceInfo? known = devices.FirstOrDefault(device => device.Index == index);
            string? fault = known switch
            {
                null => "does not exist",
                { Problem: not null } => $"is unusable: {known.Problem}",
                _ => wanted.Count(other => other == index) > 1 ? "is named twice" : null,
            };
            if (fault is not null)
            {
                throw new InputException(Invariant($"device: {Text.Name(kind)} device {index} {fault}. ")
                    + $"The usable ones are {string.Join(", ", usable)}.");
            }
        }

        IReadOnlyList<FoundDevice> found = Drivers.Find(kind);
        return [.. (wanted.Count > 0 ? wanted : usable.Take(1)).Select(index => found[index])];
    }
}
