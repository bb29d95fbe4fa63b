using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>The agents of one bucket of a census.</summary>
internal struct Bucket
{
    public long Sum;
    public long Count;
}

/// <summary>One core's count of a stretch of slots into a census.</summary>
[SkipLocalsInit]
internal static unsafe class CensusPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    /// <summary>A strip's count and sum share one integer, the count above these bits.</summary>
    private const int SumBits = 40;

    /// <summary>The agents whose sum fits there.</summary>
    private const int Chunk = 1 << 16;

    private const int Batch = 512;

    [MethodImpl(AggressiveOptimization)]
    public static void Take(
        in CoreRun<L, F, I> run, in SocietyConstants society, float* opinions, int from, int to, Bucket* census)
    {
        int strips = society.Agents.Strips.Count;
        for (int group = Slots.GroupOf(in run, in society, from); group < society.Groups; group++)
        {
            int first = Math.Max(from, Slots.First(in run, in society, group));
            int end = Math.Min(to, Slots.End(in run, in society, group));
            if (strips == 1 && first < end)
            {
                int padded = Tiles.RoundUp(end, L.Count);
                census[group].Sum +=
                    AgentPasses<L, F, I>.Sum(opinions, first, padded) - (long)(padded - end) * FixedPoint.OpinionUnit;
            }

            for (; strips > 1 && first < end; first += Chunk)
            {
                Count(
                    opinions + first,
                    Math.Min(Chunk, end - first),
                    society.Agents.Strips.PerWidth,
                    strips,
                    census + group * strips);
            }
        }
    }

    /// <summary>Adds at most a chunk of one group's agents to its buckets.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Count(float* opinions, int count, float perWidth, int strips, Bucket* buckets)
    {
        // Neighbours often share a strip, and would wait for each other's stores; so they take turns with two tables.
        long* packed = stackalloc long[2 * Census.MostBuckets];
        int* places = stackalloc int[2 * Batch];
        new Span<long>(packed, 2 * strips).Clear();
        for (int first = 0; first < count; first += Batch)
        {
            Scatter(opinions + first, Math.Min(Batch, count - first), perWidth, strips, places, packed);
        }

        for (nint strip = 0; strip < strips; strip++)
        {
            long both = packed[2 * strip] + packed[2 * strip + 1];
            long agents = both >> SumBits;
            buckets[strip].Count += agents;
            buckets[strip].Sum += (both & ((1L << SumBits) - 1)) - agents * FixedPoint.OpinionUnit;
        }
    }

    /// <summary>It adds w + 1, which is not negative.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Scatter(float* opinions, nint count, float perWidth, int strips, int* places, long* packed)
    {
        uint* values = (uint*)places + Batch;
        for (nint k = 0; k < count; k += L.Count)
        {
            F w = L.Load(opinions + k);
            I place = L.Add(L.ShiftLeft(Census.Strip<L, F, I>(w, perWidth, strips), 1), L.And(L.Indices, L.Splat(1)));
            I excess = L.Splat(FixedPoint.OpinionOffset - FixedPoint.OpinionUnit);
            I value = L.Sub(FixedPoint.OffsetOpinion<L, F, I>(w), excess);
            L.Store((float*)places + k, L.FromBits(place));
            L.Store((float*)values + k, L.FromBits(value));
        }

        // The JIT would load a constant afresh for each agent.
        long one = (long)Math.Sign(strips) << SumBits;
        nint at = 0;
        for (; at + 4 <= count; at += 4)
        {
            packed[(uint)places[at]] += one + values[at];
            packed[(uint)places[at + 1]] += one + values[at + 1];
            packed[(uint)places[at + 2]] += one + values[at + 2];
            packed[(uint)places[at + 3]] += one + values[at + 3];
        }

        for (; at < count; at++)
        {
            packed[(uint)places[at]] += one + values[at];
        }
    }
}
