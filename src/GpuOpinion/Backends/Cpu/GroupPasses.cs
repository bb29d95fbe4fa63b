using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// One core's step for groups that follow the paper's rule, each with its own drift. It moves a batch line by line
/// whatever the groups, changing constants at their boundaries, and adds up their sums in a pass of its own.
/// </summary>
[SkipLocalsInit]
internal static unsafe class GroupPasses<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    private const int Row = 2 * Tiles.Line;

    /// <summary>
    /// Moves a batch and takes its census. Given the group of its first slot or of the one before, it returns that of
    /// its last.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int Move<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, int group, in DrawnBatch<I> batch, Bucket* census)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        int groups = TIncrements.IsLevelled
            ? MoveByLevels<TPropensity>(in run, in plan, group, in batch)
            : MoveByNormals<TPropensity>(in run, in plan, group, in batch);
        AddUp<TIncrements, TPropensity>(in run, in plan.Society, group, groups, in batch, census);
        return group + groups - 1;
    }

    /// <summary>Leaves the lanes' sums for each group that it meets, and returns how many those are.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static int MoveByNormals<TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, int group, in DrawnBatch<I> batch)
        where TPropensity : struct, IPropensity
    {
        var cursor = new Cursor(in run, in plan.Society, group, in batch);
        Drift<F> drift = cursor.Drift;
        F noise = L.Splat(cursor.Noise);
        I sum = L.Splat(0);
        float* normals = batch.Increments;
        var toPropensity = (nint)(batch.Propensities - batch.Opinions);
        for (float* at = batch.Opinions, end = batch.End; at < end; at += L.Count, normals += L.Count)
        {
            if (at == cursor.Boundary)
            {
                cursor.Leave(ref sum);
                drift = cursor.Drift;
                noise = L.Splat(cursor.Noise);
            }

            F w = L.Load(at);
            F a = AgentPasses<L, F, I>.Propensity<TPropensity>(w, at + toPropensity);
            w = AgentRule<L, F, I>.Unguided(w, a, in drift, noise, L.Load(normals));
            L.Store(at, w);
            sum = L.Add(sum, FixedPoint.OffsetOpinion<L, F, I>(w));
        }

        return cursor.Finish(sum, batch.Sums);
    }

    /// <summary>Likewise, down the eight rows of each word.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static int MoveByLevels<TPropensity>(
        in CoreRun<L, F, I> run, in KernelPlan plan, int group, in DrawnBatch<I> batch)
        where TPropensity : struct, IPropensity
    {
        const int wordsPerTile = 4;
        var cursor = new Cursor(in run, in plan.Society, group, in batch);
        float* levels = run.Table + plan.LevelsAt;
        LevelPasses<L, F, I>.Rule rule = cursor.Rule(levels);
        I sum = L.Splat(0);
        var toPropensity = (nint)(batch.Propensities - batch.Opinions);
        float* at = batch.Opinions;
        float* end = batch.End;
        for (nuint word = 0; at < end; word++)
        {
            if (Prefetch.Pays(in plan))
            {
                Prefetch.Ahead(at, DiscreteIncrements.RowsPerWord * Row);
            }

            I* words = (I*)(batch.Bits + word / wordsPerTile * (nuint)(Row / L.Count)) + word % wordsPerTile;
            I* upperWords = words + wordsPerTile * (Tiles.Line / L.Count);

            // The JIT keeps these in registers only as plain locals. A line uses one, two or four of its own.
            (I lower0, I lower1, I lower2, I lower3) = (words[0], words[4], words[8], words[12]);
            (I upper0, I upper1, I upper2, I upper3) = (upperWords[0], upperWords[4], upperWords[8], upperWords[12]);
            float* wordEnd = at + DiscreteIncrements.RowsPerWord * Row;
            wordEnd = wordEnd < end ? wordEnd : end;
            while (at < wordEnd)
            {
                if (at == cursor.Boundary)
                {
                    cursor.Leave(ref sum);
                    rule = cursor.Rule(levels);
                }

                MoveLine<TPropensity>(
                    in rule, at, toPropensity, ref sum, ref lower0, ref lower1, ref lower2, ref lower3);
                at += Tiles.Line;
                if (at == cursor.Boundary)
                {
                    cursor.Leave(ref sum);
                    rule = cursor.Rule(levels);
                }

                MoveLine<TPropensity>(
                    in rule, at, toPropensity, ref sum, ref upper0, ref upper1, ref upper2, ref upper3);
                at += Tiles.Line;
            }
        }

        return cursor.Finish(sum, batch.Sums);
    }

    /// <summary>Moves a line, and spends its bits.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void MoveLine<TPropensity>(
        in LevelPasses<L, F, I>.Rule rule, float* at, nint toPropensity, ref I sum,
        ref I first, ref I second, ref I third, ref I fourth)
        where TPropensity : struct, IPropensity
    {
        const int shift = DiscreteIncrements.LevelBits;
        const int lineBytes = Tiles.Line * sizeof(float);
        sum = L.Add(sum, rule.Move<TPropensity>(at, toPropensity, first));
        first = L.ShiftRight(first, shift);
        if (sizeof(I) < lineBytes)
        {
            sum = L.Add(sum, rule.Move<TPropensity>(at + L.Count, toPropensity, second));
            second = L.ShiftRight(second, shift);
        }

        if (sizeof(I) < lineBytes / 2)
        {
            sum = L.Add(sum, rule.Move<TPropensity>(at + 2 * L.Count, toPropensity, third));
            sum = L.Add(sum, rule.Move<TPropensity>(at + 3 * L.Count, toPropensity, fourth));
            third = L.ShiftRight(third, shift);
            fourth = L.ShiftRight(fourth, shift);
        }
    }

    /// <summary>Adds the lanes' sums to the census, less the padding, which stands still at w = 1.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void AddUp<TIncrements, TPropensity>(
        in CoreRun<L, F, I> run, in SocietyConstants society, int group, int groups, in DrawnBatch<I> batch,
        Bucket* census)
        where TIncrements : struct, IIncrements
        where TPropensity : struct, IPropensity
    {
        int* entries = (int*)run.Table + society.At(group);
        var drift = (Drift<float>*)(run.State + society.Agents.DriftsAt) + group;
        Bucket* bucket = census + group;
        int first = batch.From;
        for (I* lanes = batch.Sums, last = lanes + groups - 1; lanes <= last; lanes++)
        {
            int stop = lanes == last ? batch.To : entries[SocietyConstants.Entries + (int)AgentGroupEntry.FirstSlot];
            long sum = AgentPasses<L, F, I>.Total(*lanes, stop - first);
            float noise = ((float*)entries)[(int)AgentGroupEntry.Noise];
            if (TIncrements.IsLevelled
                && TPropensity.IsPolynomial
                && !LevelRule<L, F, I>.StaysInside<TPropensity>(in *drift, noise))
            {
                sum = LevelPasses<L, F, I>.Clip(batch.Opinions + (first - batch.From), stop - first);
            }

            long padding = stop - Math.Min(stop, Math.Max(first, entries[(int)AgentGroupEntry.EndSlot]));
            bucket->Sum += sum - padding * FixedPoint.OpinionUnit;
            first = stop;
            entries += SocietyConstants.Entries;
            drift++;
            bucket++;
        }
    }

    /// <summary>The group whose lines are being moved.</summary>
    private struct Cursor
    {
        /// <summary>Where the next group's opinions begin; null in the last group.</summary>
        public float* Boundary;

        private readonly float* opinions;
        private readonly int* lastEntries;
        private int* entries;
        private Drift<float>* drift;
        private I* sums;

        [MethodImpl(AggressiveInlining)]
        public Cursor(in CoreRun<L, F, I> run, in SocietyConstants society, int group, in DrawnBatch<I> batch)
        {
            opinions = batch.Opinions - batch.From;
            lastEntries = (int*)run.Table + society.At(society.Groups - 1);
            entries = (int*)run.Table + society.At(group);
            drift = (Drift<float>*)(run.State + society.Agents.DriftsAt) + group;
            sums = batch.Sums;
            FindBoundary();
        }

        public readonly Drift<F> Drift
        {
            [MethodImpl(AggressiveInlining)]
            get => new(L.Splat(drift->Offset), L.Splat(drift->Slope));
        }

        public readonly float Noise
        {
            [MethodImpl(AggressiveInlining)]
            get => ((float*)entries)[(int)AgentGroupEntry.Noise];
        }

        [MethodImpl(AggressiveInlining)]
        public readonly LevelPasses<L, F, I>.Rule Rule(float* levels) => new(levels, Noise, 0, Drift);

        /// <summary>Keeps the group's sum, and starts that of the next.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Leave(ref I sum)
        {
            *sums++ = sum;
            sum = L.Splat(0);
            entries += SocietyConstants.Entries;
            drift++;
            FindBoundary();
        }

        /// <summary>Keeps the last group's sum, and returns how many there are.</summary>
        [MethodImpl(AggressiveInlining)]
        public readonly int Finish(I sum, I* firstSum)
        {
            *sums = sum;
            return (int)(sums - firstSum) + 1;
        }

        [MethodImpl(AggressiveInlining)]
        private void FindBoundary() => Boundary = entries == lastEntries
            ? null
            : opinions + entries[SocietyConstants.Entries + (int)AgentGroupEntry.FirstSlot];
    }
}
