using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using ILGPU;
using ILGPU.Runtime;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// A stream of work on a device, with the buffers of the one runner that is using it. They pass to the next runner,
/// because freeing memory makes CUDA wait for every other stream.
/// </summary>
internal sealed class GpuQueue(GpuDevice device) : IDisposable
{
    private readonly AcceleratorStream stream = device.Accelerator.CreateStream();
    private readonly Dictionary<int, MemoryBuffer1D<byte, Stride1D.Dense>> buffers = [];
    private int taken;

    public GpuDevice Device => device;

    /// <summary>Makes all buffers available again.</summary>
    public void Reset() => taken = 0;

    /// <summary>The next buffer, with undefined content.</summary>
    public ArrayView<T> Take<T>(int length)
        where T : unmanaged
    {
        long bytes = (long)length * Unsafe.SizeOf<T>();
        int index = taken++;
        long had = buffers.GetValueOrDefault(index)?.Length ?? 0;
        if (had < bytes)
        {
            buffers.Remove(index, out MemoryBuffer1D<byte, Stride1D.Dense>? small);
            small?.Dispose();
            buffers[index] = device.Accelerator.Allocate1D<byte>(Math.Max(bytes, 2 * had));
        }

        return buffers[index].View.BaseView.SubView(0, bytes).Cast<T>();
    }

    public void Upload<T>(T[] values, ArrayView<T> target)
        where T : unmanaged => target.CopyFromCPU(stream, new ReadOnlySpan<T>(values));

    public void Download<T>(ArrayView<T> source, T[] values)
        where T : unmanaged => source.CopyToCPU(stream, new Span<T>(values));

    /// <summary>An OpenCL kernel holds its arguments, so only one thread may launch at a time.</summary>
    public void Launch(Launcher kernel, KernelConfig config, Buffers views, KernelPlan plan, Launch launch)
    {
        lock (device.Gate)
        {
            kernel(stream, config, views, plan, launch);
        }
    }

    public void Wait() => stream.Synchronize();

    public void Dispose() => GpuDevice.Release([.. buffers.Values, stream]);
}
