using System.Reflection;
using System.Runtime.InteropServices;
using ILGPU;

namespace GpuOpinion.Backends.Gpu;

/// <summary>Loads the drivers' libraries, for us and for ILGPU.</summary>
internal static unsafe class DriverLibraries
{
    /// <summary>
    /// The driver is libcuda.so.1. Its name without the number is often a toolkit's stub, which cannot start, and which
    /// once loaded answers to both names.
    /// </summary>
    private static readonly string[] Cuda = ["libcuda.so.1", "libcuda.so", "nvcuda.dll"];

    private static readonly string[] OpenCL = ["libOpenCL.so", "libOpenCL.so.1", "OpenCL.dll"];

    private static readonly Lazy<Assembly> Ilgpu = new(Redirect);

    /// <summary>Whether the library loads. This runs none of the driver's start-up, and does not load ILGPU.</summary>
    public static bool IsInstalled(Backend kind) => Load(kind == Backend.Cuda ? Cuda : OpenCL) != 0;

    /// <summary>Makes ILGPU take the same libraries. By itself it asks only for the names without a number.</summary>
    public static void ShareWithIlgpu() => _ = Ilgpu.Value;

    /// <summary>Why CUDA does not start, which ILGPU does not keep; null if it does start.</summary>
    public static string? CudaFailure()
    {
        nint library = Load(Cuda);
        if (library == 0 || !NativeLibrary.TryGetExport(library, "cuInit", out nint start))
        {
            return "its library has no cuInit";
        }

        int code = ((delegate* unmanaged<uint, int>)start)(0);
        if (code == 0)
        {
            return null;
        }

        nint text = 0;
        if (NativeLibrary.TryGetExport(library, "cuGetErrorString", out nint describe))
        {
            _ = ((delegate* unmanaged<int, nint*, int>)describe)(code, &text);
        }

        return Invariant($"error {code}, {Marshal.PtrToStringUTF8(text) ?? "which the driver does not explain"}");
    }

    private static nint Load(string[] names) =>
        names.Select(name => NativeLibrary.TryLoad(name, out nint handle) ? handle : 0).FirstOrDefault(one => one != 0);

    private static Assembly Redirect()
    {
        Assembly ilgpu = typeof(Context).Assembly;
        try
        {
            NativeLibrary.SetDllImportResolver(ilgpu, (name, _, _) => name switch
            {
                "cuda" => Load(Cuda),
                "OpenCL" => Load(OpenCL),
                _ => 0,
            });
        }
        catch (InvalidOperationException)
        {
            // The program that hosts us has given ILGPU a resolver of its own.
        }

        return ilgpu;
    }
}
