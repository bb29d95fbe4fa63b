using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Backends.Reference;
using GpuOpinion.Input;

namespace GpuOpinion.Backends;

/// <summary>Turns an engine's options into an open back end.</summary>
internal static class BackendChoice
{
    private const int MostThreads = 1024;

    public static IBackend Open(EngineOptions options, Action<string> warn)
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
                throw new InputException(
                    $"device: it picks GPUs, which the {Text.Name(options.Backend)} back end does not use.");
            }

            return options.Backend == Backend.Cpu ? new CpuBackend(threads) : new ReferenceBackend(threads);
        }

        bool auto = options.Backend == Backend.Auto;
        Backend[] kinds = auto ? [Backend.Cuda, Backend.OpenCL] : [options.Backend];
        var problems = new List<string>();
        foreach (Backend kind in kinds)
        {
            if (TryGpu(kind, options, problems, warn) is { } gpu)
            {
                return gpu;
            }
        }

        if (!auto || options.Devices.Count > 0)
        {
            throw new InputException(
                $"{(auto ? "device" : "backend")}: there is no usable GPU ({string.Join("; ", problems)}).");
        }

        return new CpuBackend(threads);
    }

    public static int Threads(EngineOptions options)
    {
        if (options.Threads is < 1 or > MostThreads)
        {
            throw new InputException(Invariant(
                $"threads: '{options.Threads}' is not allowed; it takes a whole number from 1 to {MostThreads}."));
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
        bool hasDriver = kind != Backend.Emulator;
        if (hasDriver && !Drivers.IsInstalled(kind))
        {
            return [DeviceInfo.Missing(kind, "no driver is installed, or its library does not load")];
        }

        return hasDriver && options.Probe is not null
            ? options.Probe(kind)
            : [.. Drivers.Find(kind).Select(found => found.Info)];
    }

    /// <summary>Null if this kind has no device to use; the reasons then join the problems.</summary>
    private static GpuBackend? TryGpu(Backend kind, EngineOptions options, List<string> problems, Action<string> warn)
    {
        IReadOnlyList<DeviceInfo> devices = Devices(kind, options);
        if (devices.Any(device => device.Problem is null))
        {
            try
            {
                return OpenGpu(kind, devices, options.Devices);
            }
            catch (Exception error) when (Drivers.IsFailure(error))
            {
                string failure = $"The {Text.Name(kind)} back end could not start: {Drivers.Cause(error)}.";
                if (options.Backend != Backend.Auto)
                {
                    throw new BackendException(failure, error);
                }

                warn(failure + " It is passed over.");
                return null;
            }
        }

        foreach (DeviceInfo device in devices)
        {
            problems.Add($"{Text.Name(kind)}: {(device.Index is null ? "" : device.Name + ": ")}{device.Problem}");
        }

        // An OpenCL loader without a GPU behind it is common, and no cause for alarm; a CUDA driver without one is.
        bool alarming =
            kind == Backend.Cuda || devices[0].Problem!.StartsWith(Drivers.Failed, StringComparison.Ordinal);
        if (options.Backend == Backend.Auto && alarming && Drivers.IsInstalled(kind))
        {
            warn($"Passing over {problems[^1]}.");
        }

        return null;
    }

    private static GpuBackend OpenGpu(Backend kind, IReadOnlyList<DeviceInfo> devices, IReadOnlyList<int> wanted)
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
        return new GpuBackend([.. (wanted.Count > 0 ? wanted : usable.Take(1)).Select(index => found[index])]);
    }
}
