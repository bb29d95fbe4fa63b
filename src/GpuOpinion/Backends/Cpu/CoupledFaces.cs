using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>The increments of coupled runs' faces, from those of the finest steps on the finest cells.</summary>
internal static unsafe class CoupledFaces<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    /// <summary>The fine faces before the one on a coarse face that have a part in it.</summary>
    private const int Before = 2;

    /// <summary>
    /// The part of each fine face in a coarse one: the shortest coiflet. It is centred, and orthonormal to itself two
    /// faces on, so that neighbouring coarse faces stay uncorrelated.
    /// </summary>
    private static ReadOnlySpan<float> Taps =>
        [-0.07273262f, 0.33789766f, 0.85257202f, 0.38486485f, -0.07273262f, -0.01565573f];

    /// <summary>Adds one finest step's increments to the faces' sums.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Add(Words<I>* bits, int faces, float* levels, float scale, F* sums)
    {
        F fromFirst = L.Mul(L.Load(levels), L.Splat(scale));
        F fromFifth = L.Mul(L.Load(levels + 4), L.Splat(scale));
        var sum = new LevelSum<L, F, I>((float*)sums, L.Count, fromFirst, fromFifth);
        for (int first = 0; first < faces; first += DiscreteIncrements.Faces)
        {
            int count = Math.Min(DiscreteIncrements.Faces, faces - first);
            DiscreteIncrements.Deal<L, F, I, LevelSum<L, F, I>>(in *bits++, first, count, ref sum);
        }
    }

    /// <summary>
    /// Turns the increments of twice as many faces into so many. The row wraps round, for which it needs a few spare
    /// entries on either side.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Coarsen(F* fine, int faces, F* coarse)
    {
        fine[-1] = fine[2 * faces - 1];
        for (int i = 0; i < Taps.Length - Before - 1; i++)
        {
            fine[2 * faces + i] = fine[i];
        }

        for (int face = 0; face < faces; face++)
        {
            F* around = fine + (2 * face + 1 - Before);
            F left = L.Fma(around[1], L.Splat(Taps[1]), L.Mul(around[0], L.Splat(Taps[0])));
            F middle = L.Fma(around[3], L.Splat(Taps[3]), L.Mul(around[2], L.Splat(Taps[2])));
            F right = L.Fma(around[5], L.Splat(Taps[5]), L.Mul(around[4], L.Splat(Taps[4])));
            coarse[face] = L.Add(L.Add(left, middle), right);
        }
    }
}
