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
            return options.Devices.Count > 0 ? throw new InputException($"device: it picks GPUs, which the {Text.Name(options.Backend)} back end does not use.")
                : options.Backend == Backend.Cpu ? new CpuBackend(threads)
                : new ReferenceBackend(threads);
        }

        var problems = new List<string>();
        foreach (Backend kind in options.Backend == Backend.Auto ? [Backend.Cuda, Backend.OpenCL] : new[] { options.Backend })
        {
            IReadOnlyList<DeviceInfo> devices = Devices(kind, options);
            try
            {
                if (devices.Any(device => device.Problem is null))
                {
                    return OpenGpu(kind, devices, options.Devices);
                }
            }
            catch (Exception error) when (Drivers.IsFailure(error))
            {
                string failure = $"The {Text.Name(kind)} back end could not start: {Drivers.Cause(error)}.";
                warn(options.Backend == Backend.Auto ? failure + " It is passed over." : throw new BackendException(failure, error));
                continue;
            }

            problems.AddRange(devices.Select(device => $"{Text.Name(kind)}: {(device.Index is null ? "" : device.Name + ": ")}{device.Problem}"));

            // An OpenCL loader without a GPU behind it is common, and no cause for alarm; a CUDA driver without one is.
            if (options.Backend == Backend.Auto && Drivers.IsInstalled(kind)
                && (kind == Backend.Cuda || devices[0].Problem!.StartsWith(Drivers.Failed, StringComparison.Ordinal)))
            {
                warn($"Passing over {problems[^1]}.");
            }
        }

        return options.Backend == Backend.Auto && options.Devices.Count == 0
            ? new CpuBackend(threads)
            : throw new InputException($"{(options.Backend == Backend.Auto ? "device" : "backend")}: there is no usable GPU ({string.Join("; ", problems)}).");
    }

    public static int Threads(EngineOptions options) => options.Threads is null or (>= 1 and <= MostThreads)
        ? options.Threads ?? Machine.Processors
        : throw new InputException(Invariant($"threads: '{options.Threads}' is not allowed; it takes a whole number from 1 to {MostThreads}."));

    /// <summary>The devices of one GPU back end, or why it has none.</summary>
    public static IReadOnlyList<DeviceInfo> Devices(Backend kind, EngineOptions options) =>
        kind != Backend.Emulator && !Drivers.IsInstalled(kind) ? [DeviceInfo.Missing(kind, "no driver is installed, or its library does not load")]
        : kind != Backend.Emulator && options.Scout is not null ? options.Scout(kind)
        : [.. Drivers.Find(kind).Select(found => found.Info)];

    private static GpuBackend OpenGpu(Backend kind, IReadOnlyList<DeviceInfo> devices, IReadOnlyList<int> wanted)
    {
        int[] usable = [.. devices.Where(device => device.Problem is null).Select(device => device.Index!.Value)];
        foreach (int index in wanted.Where(index => !usable.Contains(index) || wanted.Count(other => other == index) > 1))
        {
            string why = usable.Contains(index) ? "is named twice" : devices.FirstOrDefault(device => device.Index == index) is { } known ? $"is unusable: {known.Problem}" : "does not exist";
            throw new InputException(Invariant($"device: {Text.Name(kind)} device {index} {why}. The usable ones are {string.Join(", ", usable)}."));
        }

        IReadOnlyList<FoundDevice> found = Drivers.Find(kind);
        return new GpuBackend([.. (wanted.Count > 0 ? wanted : usable.Take(1)).Select(index => found[index])]);
    }
}
