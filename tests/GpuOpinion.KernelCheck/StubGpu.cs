using System.Runtime.InteropServices;
using GpuOpinion.KernelCheck.Ptx;

namespace GpuOpinion.KernelCheck;

/// <summary>The GPU behind tests/drivers/cuda-stub.c: it audits each module, and interprets each launch.</summary>
internal static unsafe class StubGpu
{
    private static readonly Dictionary<string, PtxKernel> Kernels = [];
    private static (string Ptx, PtxLaunch Launch) firstLaunch;
    private static delegate* unmanaged[SuppressGCTransition]<ulong, nuint, int> owns;
    private static delegate* unmanaged<int, int> launches;

    /// <summary>What all launches so far have cost.</summary>
    public static PtxCounts Counts { get; } = new();

    /// <summary>The PTX of every kernel that has been launched.</summary>
    public static IReadOnlyCollection<string> Launched => Kernels.Keys;

    public static string LastPtx { get; private set; } = "";

    public static int LastSharedBytes { get; private set; }

    public static int LastDynamicBytes { get; private set; }

    public static int LastThreads { get; private set; }

    public static void Attach()
    {
        nint stub = NativeLibrary.Load("libcuda.so.1");
        owns = (delegate* unmanaged[SuppressGCTransition]<ulong, nuint, int>)NativeLibrary.GetExport(stub, "stub_owns");
        launches = (delegate* unmanaged<int, int>)NativeLibrary.GetExport(stub, "stub_launches");
        var setLauncher = (delegate* unmanaged<void*, void>)NativeLibrary.GetExport(stub, "stub_set_launcher");
        setLauncher((delegate* unmanaged<byte*, int, int, int, byte*, nuint, int>)&Launch);
    }

    /// <summary>How many launches a device has had.</summary>
    public static int Launches(int device) => launches(device);

    /// <summary>Spoils the first kernel that ran in each way that the checks exist to catch.</summary>
    public static bool ChecksCatchFaults()
    {
        (string ptx, PtxLaunch launch) = firstLaunch;
        (string Fault, string From, string To)[] spoilers =
        [
            ("fuse", "mul.rn.f32", "mul.f32"),
            ("double", "sub.rn.f32", "sub.rn.f64"),
            ("local", "ld.shared", "ld.local"),
            ("external", ".visible .func", ".extern .func"),
            ("uniform", " bra\t", " bra.uni\t"),
            ("race", "bar.sync", "// bar.sync"),
        ];
        bool allCaught = true;
        foreach ((string fault, string from, string to) in spoilers)
        {
            string verdict = "nothing";
            try
            {
                // The launch's buffers are gone, so its global memory reads as zeros.
                var spoilt = PtxKernel.Parse(ptx.Replace(from, to, StringComparison.Ordinal));
                new PtxGroup(spoilt, launch, 0, new PtxCounts(), null).Run();
            }
            catch (InvalidOperationException error)
            {
                verdict = error.Message;
            }

            bool caught = verdict.Contains(fault, StringComparison.Ordinal);
            allCaught &= caught;
            string mark = caught ? "ok    " : "FAILED";
            Console.WriteLine($"{mark} with {from.Trim()} spoilt, the checks found: {verdict}");
        }

        return allCaught;
    }

    [UnmanagedCallersOnly]
    private static int Launch(byte* text, int groups, int threads, int dynamicBytes, byte* buffer, nuint size)
    {
        try
        {
            string ptx = Marshal.PtrToStringUTF8((nint)text)!;
            if (Environment.GetEnvironmentVariable("STUB_PTX") is { } path)
            {
                File.WriteAllText(path, ptx);
            }

            if (!Kernels.TryGetValue(ptx, out PtxKernel? kernel))
            {
                kernel = PtxKernel.Parse(ptx);
                Kernels[ptx] = kernel;
            }

            byte[] parameters = new ReadOnlySpan<byte>(buffer, (int)size).ToArray();
            var launch = new PtxLaunch(groups, threads, dynamicBytes, parameters);
            LastPtx = ptx;
            firstLaunch = firstLaunch.Ptx is null ? (ptx, launch) : firstLaunch;
            (LastSharedBytes, LastDynamicBytes, LastThreads) =
                (kernel.SharedBytes + dynamicBytes, dynamicBytes, threads);
            for (int group = 0; group < groups; group++)
            {
                new PtxGroup(kernel, launch, group, Counts, (address, bytes) => owns(address, (nuint)bytes) != 0).Run();
            }

            return 0;
        }
        catch (InvalidOperationException error)
        {
            Console.WriteLine($"FAILED {error.Message}");
            return 1;
        }
    }
}
