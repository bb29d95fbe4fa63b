using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Layouts;
using Floats = System.Runtime.Intrinsics.Vector512<float>;
using Ints = System.Runtime.Intrinsics.Vector512<int>;
using Real = GpuOpinion.Backends.Cpu.Avx512Lanes;
using V = System.Runtime.Intrinsics.Vector512;

namespace GpuOpinion.Tests;

/// <summary>The cpu back end at the width of AVX-512, on any processor.</summary>
internal sealed class SixteenLaneBackend : IBackend
{
    public Backend Kind => Backend.Cpu;

    public string Device => SixteenLanes.Name;

    public IReadOnlyList<IRunner> CreateRunners(Plan plan, int runs) =>
        [Layout.Of(plan).OnCpu<SixteenLanes, Floats, Ints>(1)];

    public IReadOnlyList<IWorker> CreateWorkers() => [new CoreWorker(this)];

    public void Dispose()
    {
    }
}

/// <summary>
/// <see cref="Avx512Lanes"/>, with portable code in place of its five instructions that need the hardware.
/// </summary>
internal readonly unsafe struct SixteenLanes : ICpuLanes<Floats, Ints>
{
    public static string Name => "sixteen lanes in software";

    public static int Count => Real.Count;

    public static Ints Indices => Real.Indices;

    public static Floats Clip(Floats a, float limit) => V.Clamp(a, V.Create(-limit), V.Create(limit));

    public static Ints MultiplyEvenLanes(Ints a, Ints b, out Ints high)
    {
        var product = (V.AsUInt64(a) & V.Create(0xFFFFFFFFUL)) * (V.AsUInt64(b) & V.Create(0xFFFFFFFFUL));
        high = V.AsInt32(product >>> 32);
        return V.AsInt32(product);
    }

    public static Ints Interleave(Ints a, Ints b) =>
        V.AsInt32((V.AsUInt64(a) & V.Create(0xFFFFFFFFUL)) | (V.AsUInt64(b) << 32));

    public static Floats Pick(float* row, int length, Ints indices) =>
        V.Create([.. Enumerable.Range(0, Count).Select(lane => row[indices[lane]])]);

    public static Floats PickOfEight(Floats fromFirst, Floats fromFifth, Ints bits) =>
        V.Shuffle(fromFirst, bits & V.Create(15));

    public static Floats Splat(float value) => Real.Splat(value);

    public static Ints Splat(int value) => Real.Splat(value);

    public static Floats Add(Floats a, Floats b) => Real.Add(a, b);

    public static Floats Sub(Floats a, Floats b) => Real.Sub(a, b);

    public static Floats Mul(Floats a, Floats b) => Real.Mul(a, b);

    public static Floats Div(Floats a, Floats b) => Real.Div(a, b);

    public static Floats Min(Floats a, Floats b) => Real.Min(a, b);

    public static Floats Max(Floats a, Floats b) => Real.Max(a, b);

    public static Floats Fma(Floats a, Floats b, Floats c) => Real.Fma(a, b, c);

    public static Floats Sqrt(Floats a) => Real.Sqrt(a);

    public static Floats Abs(Floats a) => Real.Abs(a);

    public static Floats Negate(Floats a) => Real.Negate(a);

    public static Ints Add(Ints a, Ints b) => Real.Add(a, b);

    public static Ints Sub(Ints a, Ints b) => Real.Sub(a, b);

    public static Ints And(Ints a, Ints b) => Real.And(a, b);

    public static Ints Or(Ints a, Ints b) => Real.Or(a, b);

    public static Ints Xor(Ints a, Ints b) => Real.Xor(a, b);

    public static Ints Xor(Ints a, Ints b, Ints c) => Real.Xor(a, b, c);

    public static Ints ShiftLeft(Ints a, int bits) => Real.ShiftLeft(a, bits);

    public static Ints ShiftRight(Ints a, int bits) => Real.ShiftRight(a, bits);

    public static Ints ShiftRightSigned(Ints a, int bits) => Real.ShiftRightSigned(a, bits);

    public static Floats IfLess(Floats a, Floats b, Floats yes, Floats no) => Real.IfLess(a, b, yes, no);

    public static Ints IfLess(Ints a, Ints b, Ints yes, Ints no) => Real.IfLess(a, b, yes, no);

    public static Floats IfLess(Ints a, Ints b, Floats yes, Floats no) => Real.IfLess(a, b, yes, no);

    public static Ints AsBits(Floats a) => Real.AsBits(a);

    public static Floats FromBits(Ints a) => Real.FromBits(a);

    public static Floats ToFloat(Ints a) => Real.ToFloat(a);

    public static Ints Truncate(Floats a) => Real.Truncate(a);

    public static float Largest(Floats a) => Real.Largest(a);

    public static Floats Load(float* source) => Real.Load(source);

    public static void Store(float* target, Floats value) => Real.Store(target, value);

    public static int Sum(Ints lanes) => Real.Sum(lanes);

    public static long WideSum(Ints lanes) => Real.WideSum(lanes);
}
