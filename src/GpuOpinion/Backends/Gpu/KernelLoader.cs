using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR.Types;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// Gives a driver our kernels. ILGPU takes seconds to turn one into PTX or OpenCL C, so that text is kept for the next
/// job, after a line with the shared memory that it takes.
/// </summary>
internal sealed class KernelLoader(Accelerator accelerator, KernelSpecialization groups, KernelCache cache)
{
    /// <exception cref="BackendException">The driver refused it; the message has its compiler's words.</exception>
    public Kernel Load(MethodInfo method)
    {
        var entry = EntryPointDescription.FromExplicitlyGroupedKernel(method);
        string? key = KeyOf(method);
        if (key is not null && cache.Read(key) is { } kept)
        {
            try
            {
                return ToDriver(Restored(entry, kept));
            }
            catch (BackendException)
            {
                // The driver may yet take it as it is compiled today.
            }
        }

        CompiledKernel compiled = accelerator.CompileKernel(entry, groups);
        Kernel kernel = ToDriver(compiled);
        if (key is not null)
        {
            cache.Write(key, TextOf(compiled));
        }

        return kernel;
    }

    private static string TextOf(CompiledKernel kernel)
    {
        SharedMemorySpecification shared = EntryPointOf(kernel).SharedMemory;
        string code = kernel is PTXCompiledKernel ptx ? ptx.PTXAssembly : ((CLCompiledKernel)kernel).Source;
        return Invariant($"{shared.StaticSize} {shared.HasDynamicMemory}\n{code}");
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_EntryPoint")]
    private static extern EntryPoint EntryPointOf(CompiledKernel kernel);

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern PTXCompiledKernel FromPtx(
        Context context, EntryPoint entry, CompiledKernel.KernelInfo? info, string ptx);

    /// <summary>All that the text depends on; null for the emulator, which runs no text.</summary>
    private string? KeyOf(MethodInfo method)
    {
        string? target = accelerator switch
        {
            CudaAccelerator cuda => Invariant($"{cuda.Architecture} {cuda.InstructionSet}"),
            CLAccelerator cl => $"{cl.Backend.CLStdVersion} {cl.Vendor} {string.Join(' ', cl.Device.Extensions)}",
            _ => null,
        };
        Module[] code = [typeof(KernelLoader).Module, method.Module, typeof(Context).Module];
        string builds = string.Join(' ', code.Select(module => module.ModuleVersionId));
        string arguments = string.Join<Type>(',', method.GetGenericArguments());
        string variant = $"{method.DeclaringType}.{method.Name}<{arguments}>";
        return target is null ? null : Invariant($"{builds} {variant} {target} {groups.MaxNumThreadsPerGroup}");
    }

    private CompiledKernel Restored(EntryPointDescription entry, string text)
    {
        const int fieldsOfAView = 2;
        string[] parts = text.Split('\n', 2);
        string[] sizes = parts[0].Split(' ');
        int staticBytes = int.Parse(sizes[0], CultureInfo.InvariantCulture);
        var shared = new SharedMemorySpecification(staticBytes, hasDynamicMemory: bool.Parse(sizes[1]));
        Context context = accelerator.Context;
        if (accelerator is not CLAccelerator cl)
        {
            return FromPtx(context, new EntryPoint(entry, shared, groups), null, parts[1]);
        }

        var views = new SeparateViewEntryPoint(entry, shared, groups, new TypeInformationManager(), fieldsOfAView);
        return new CLCompiledKernel(context, views, null, parts[1], cl.Backend.CLStdVersion);
    }

    private Kernel ToDriver(CompiledKernel kernel)
    {
        using var log = new CompilerLog();
        try
        {
            return accelerator.LoadKernel(kernel.WithExactArithmetic());
        }
        catch (AcceleratorException error)
        {
            throw new BackendException($"its compiler refused a kernel ({Drivers.Cause(error)}): {log.Summary()}");
        }
    }
}
