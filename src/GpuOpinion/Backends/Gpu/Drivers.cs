using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace GpuOpinion.Backends.Gpu;

/// <summary>A device that a driver reported, or the reason why a driver reported none.</summary>
internal sealed record FoundDevice(DeviceInfo Info, Device? Device = null, bool Shuffles = false);

/// <summary>Finds the devices of each GPU back end.</summary>
internal static class Drivers
{
    /// <summary>How the problem of a driver that broke begins.</summary>
    public const string Failed = "the driver failed: ";

    /// <summary>
    /// Emulated devices: a quick one, and one each like an NVIDIA GPU, an AMD one, and one without sub-groups.
    /// </summary>
    private static readonly (int Warp, int Warps, bool Shuffles)[] Emulated =
        [(2, 1, false), (32, 2, true), (64, 2, false), (8, 4, false)];

    /// <summary>Never empty, and never throws for a driver's sake.</summary>
    public static IReadOnlyList<FoundDevice> Find(Backend kind)
    {
        try
        {
            DriverLibraries.ShareWithIlgpu();
            FoundDevice[] found = kind switch
            {
                Backend.Cuda => [.. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>().Select(Describe)],
                Backend.OpenCL => [.. CLDevice.GetDevices(_ => true).Cast<CLDevice>().Select(Describe)],
                _ => [.. Emulated.Select(Emulate)],
            };
            return found.Length > 0 ? found : [new(DeviceInfo.Missing(kind, WhyNone(kind)))];
        }
        catch (Exception error) when (IsFailure(error))
        {
            return [new(DeviceInfo.Missing(kind, Failed + Cause(error)))];
        }
    }

    /// <summary>Opens a device and closes it again. For CUDA that takes none of ILGPU's slow start.</summary>
    public static void TryOut(FoundDevice found)
    {
        if (found.Device is CudaDevice cuda)
        {
            CudaAPI driver = CudaAPI.CurrentAPI;
            CudaException.ThrowIfFailed(driver.CreateContext(out nint context, default, cuda.DeviceId));
            CudaException.ThrowIfFailed(driver.DestroyContext(context));
        }
        else
        {
            new GpuDevice(found).Dispose();
        }
    }

    /// <summary>
    /// Whether an exception from a GPU back end is the device's fault, and not the user's, the disk's or a
    /// cancellation.
    /// </summary>
    public static bool IsFailure(Exception error) =>
        error is not (InputException or IOException or UnauthorizedAccessException or OperationCanceledException);

    /// <summary>The root of a failure, in a few words. ILGPU's OpenCL exceptions carry only a code.</summary>
    public static string Cause(Exception error) =>
        error.GetBaseException() is CLException opencl
            ? opencl.Error.ToString()
            : error.GetBaseException().Message.TrimEnd('.');

    private static string WhyNone(Backend kind) => kind == Backend.Cuda && DriverLibraries.CudaFailure() is { } failure
        ? $"the driver did not start: {failure}"
        : "the driver did not start, or reports no device";

    private static FoundDevice Describe(CudaDevice device, int index) => new(
        new DeviceInfo(Backend.Cuda, index, Invariant($"{device.Name} ({device.Architecture}, ")
            + Invariant($"CUDA {device.DriverVersion})"), device.MemorySize,
            device.InstructionSet is null ? "the driver is too old for this GPU; update it" : null),
        device,
        Shuffles: true);

    private static FoundDevice Describe(CLDevice device, int index)
    {
        bool isGpu = device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU);
        string? problem = !isGpu ? "it is not a GPU; the cpu back end serves processors"
            : device.Capabilities.GenericAddressSpace ? null
            : "it lacks the generic address space of OpenCL 2.0, which ILGPU needs";
        string name = $"{device.Name} ({device.PlatformName})";
        return new(new DeviceInfo(Backend.OpenCL, index, name, device.MemorySize, problem), device);
    }

    private static FoundDevice Emulate((int Warp, int Warps, bool Shuffles) shape, int index) => new(
        new DeviceInfo(Backend.Emulator, index,
            Invariant($"emulated GPU ({shape.Warps} × {shape.Warp} threads, ")
                + Invariant($"{(shape.Shuffles ? "warp shuffles" : "shared-memory tree")})"),
            Machine.Memory,
            null),
        new CPUDevice(shape.Warp, shape.Warps, 1),
        shape.Shuffles);
}
