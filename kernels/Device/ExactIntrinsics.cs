using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR;
using ILGPU.IR.Intrinsics;
using ILGPU.IR.Values;

namespace GpuOpinion.Kernels;

/// <summary>Teaches ILGPU's two code generators the operations of <see cref="Exact"/>.</summary>
internal static class ExactIntrinsics
{
    /// <summary>
    /// Each operation as a PTX instruction, and as OpenCL C with the text before, between and after its arguments.
    /// </summary>
    private static readonly Dictionary<string, (string Ptx, string Before, string Between, string After)> Spellings =
        new()
        {
            [nameof(Exact.Add)] = ("add.rn.f32", "", " + ", ""),
            [nameof(Exact.Sub)] = ("sub.rn.f32", "", " - ", ""),
            [nameof(Exact.Mul)] = ("mul.rn.f32", "", " * ", ""),
            [nameof(Exact.Div)] = ("div.rn.f32", "exact_div(", ", ", ")"),
            [nameof(Exact.Sqrt)] = ("sqrt.rn.f32", "exact_sqrt(", "", ")"),
            [nameof(Exact.Fma)] = ("fma.rn.f32", "fma(", ", ", ")"),
            [nameof(Exact.AddWrapping)] = ("add.u32", "(int)((uint)", " + (uint)", ")"),
            [nameof(Exact.MultiplyHigh)] = ("mul.hi.u32", "(int)mul_hi((uint)", ", (uint)", ")"),
            [nameof(Exact.MultiplyLow)] = ("mul.lo.u32", "(int)((uint)", " * (uint)", ")"),
            [nameof(Exact.FromLane)] = ("shfl.sync.idx.b32", "sub_group_shuffle(", ", ", " & 31)"),
            [nameof(Exact.WarpSum)] = ("redux.sync.add.s32", "sub_group_reduce_add(", "", ")"),
            [nameof(Exact.ReadOnly)] = ("ld.global.nc.f32", "*", "", ""),
            [nameof(Exact.Barrier)] = ("bar.sync 0", "barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE", "", ")"),
        };

    /// <summary>
    /// Configures a context for these kernels. Fast math and LibDevice stay off, since both change results. So does
    /// level O2: it promises the driver that branches are uniform from an analysis that ignores control flow, which
    /// nothing here could check.
    /// </summary>
    public static Context.Builder ForKernels(this Context.Builder builder, bool emulated)
    {
        IntrinsicImplementationManager manager = builder.GetIntrinsicManager();
        const IntrinsicImplementationMode mode = IntrinsicImplementationMode.GenerateCode;
        foreach (string name in Spellings.Keys)
        {
            System.Reflection.MethodInfo method = typeof(Exact).GetMethod(name)!;
            manager.RegisterMethod(method, new PTXIntrinsic(typeof(ExactIntrinsics), nameof(EmitPtx), mode));
            manager.RegisterMethod(method, new CLIntrinsic(typeof(ExactIntrinsics), nameof(EmitOpenCl), mode));
        }

        // The emulator runs the IL itself, so inlining would only delay it.
        return builder.Optimize(OptimizationLevel.O1)
            .Inlining(emulated ? InliningMode.Conservative : InliningMode.Aggressive);
    }

    /// <summary>
    /// Puts the functions that OpenCL C needs before a kernel's source. ILGPU takes no build options, so the correctly
    /// rounded one is out of reach; nor does every device offer it.
    /// </summary>
    public static CompiledKernel WithExactArithmetic(this CompiledKernel kernel)
    {
        if (kernel is not CLCompiledKernel opencl)
        {
            return kernel;
        }

        using var prelude = new StreamReader(typeof(Exact).Assembly.GetManifestResourceStream("ExactArithmetic.cl")!);
        string source = prelude.ReadToEnd() + opencl.Source;
        return new CLCompiledKernel(opencl.Context, EntryPointOf(opencl), opencl.Info, source, opencl.CVersion);
    }

    public static void EmitPtx(PTXBackend backend, PTXCodeGenerator generator, Value value)
    {
        var call = (MethodCall)value;
        string name = call.Target.Source!.Name;
        new PtxWriter(backend, generator).Write(name, Spellings[name].Ptx, call);
    }

    public static void EmitOpenCl(CLBackend backend, CLCodeGenerator generator, Value value)
    {
        var call = (MethodCall)value;
        (_, string before, string between, string after) = Spellings[call.Target.Source!.Name];
        using CLCodeGenerator.StatementEmitter statement = call.Type.IsVoidType
            ? generator.BeginStatement(before)
            : generator.BeginStatement(generator.Allocate(call), before);
        for (int i = 0; i < call.Count; i++)
        {
            statement.AppendOperation(i > 0 ? between : "");
            statement.Append(generator.Load(call[i]));
        }

        statement.AppendOperation(after);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_EntryPoint")]
    private static extern SeparateViewEntryPoint EntryPointOf(CLCompiledKernel kernel);
}
