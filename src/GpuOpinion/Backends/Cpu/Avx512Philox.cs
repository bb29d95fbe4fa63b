using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector512<int>;
using Philox = GpuOpinion.Kernels.Philox<
    GpuOpinion.Backends.Cpu.Avx512Lanes,
    System.Runtime.Intrinsics.Vector512<float>,
    System.Runtime.Intrinsics.Vector512<int>>;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// <see cref="Philox{L, F, I}"/> for two vectors of blocks at once. The rounds of one wait on each other for half of
/// their time, and with 32 registers there is room for a second.
/// </summary>
internal static unsafe class Avx512Philox
{
    public const int Blocks = 32;

    public const int KeyedRounds = 7;

    /// <summary>A step's blocks from <paramref name="first"/> on, a multiple of <see cref="Blocks"/> of them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Draw(void* roundKeys, in KernelPlan plan, int run, int step, int first, int count, void* words)
    {
        CounterPrefix<Lanes> prefix = Philox.Prefix(plan.Seed, Counter.AgentStep(run, step));
        var keys = (Lanes*)roundKeys;
        var bits = (Words<Lanes>*)words;
        for (int block = first; block < first + count; block += Blocks, bits += 2)
        {
            Lanes index = Vector512.Create(block) + Lanes.Indices;
            Philox.FirstRounds(in prefix, index, out Words<Lanes> a);
            Philox.FirstRounds(in prefix, index + Vector512.Create(1), out Words<Lanes> b);
            Philox.FirstRounds(in prefix, index + Vector512.Create(16), out Words<Lanes> c);
            Philox.FirstRounds(in prefix, index + Vector512.Create(17), out Words<Lanes> d);
            for (Lanes* key = keys; key < keys + 2 * KeyedRounds; key += 2)
            {
                Lanes keyA = key[0];
                Lanes keyB = key[1];
                Philox.Round(ref a, keyA, keyB);
                Philox.Round(ref b, keyA, keyB);
                Philox.Round(ref c, keyA, keyB);
                Philox.Round(ref d, keyA, keyB);
            }

            Interleave(in a, in b, bits);
            Interleave(in c, in d, bits + 1);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Interleave(in Words<Lanes> even, in Words<Lanes> odd, Words<Lanes>* bits)
    {
        bits->X0 = Avx512Lanes.Interleave(even.X0, odd.X0);
        bits->X1 = Avx512Lanes.Interleave(even.X1, odd.X1);
        bits->X2 = Avx512Lanes.Interleave(even.X2, odd.X2);
        bits->X3 = Avx512Lanes.Interleave(even.X3, odd.X3);
    }
}
