using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>The noise of a batch of coupled agents. A batch begins on a whole word of discrete increments.</summary>
[SkipLocalsInit]
internal static unsafe class CoupledAgents<L, F, I>
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    private const int Columns = 32;
    private const int WordsPerTile = 4;
    private const int AgentsPerWord = DiscreteIncrements.RowsPerWord * Columns;

    /// <summary>Leaves each agent's increment: the sum of those that discrete runs draw in the finest steps.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Increments(
        in CoreRun<L, F, I> run, in KernelPlan plan, in RoundKeys<I> keys, in CoupledNoise noise, int step, int first,
        int agents, Words<I>* bits, float* increments)
    {
        (int firstTile, int firstWord) = Math.DivRem(first / AgentsPerWord, WordsPerTile);
        int endWord = firstWord + (agents + AgentsPerWord - 1) / AgentsPerWord;
        int blocks = (endWord + WordsPerTile - 1) / WordsPerTile * Columns;
        new Span<float>(increments, (endWord - firstWord) * AgentsPerWord).Clear();
        float scale = noise.Scale(step);
        for (int fine = noise.FirstFine(step), end = noise.FirstFine(step + 1); fine < end; fine++)
        {
            AgentPasses<L, F, I>.Draw(in keys, in plan, run.Number, fine, firstTile * Columns, blocks, bits);
            Add(bits, firstWord, endWord, run.Table + plan.LevelsAt, scale, increments);
        }
    }

    /// <summary>Leaves each guided agent's choice, from the upper bits of half a word.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Choices(
        in CoreRun<L, F, I> run, in KernelPlan plan, in RoundKeys<I> keys, in CoupledNoise noise, int step, int first,
        int agents, Words<I>* bits, float* choices)
    {
        int tiles = (agents + AgentsPerWord - 1) / AgentsPerWord;
        int firstBlock = first / AgentsPerWord * Columns;
        int choiceStep = noise.ChoiceStep(step);
        AgentPasses<L, F, I>.Draw(in keys, in plan, run.Number, choiceStep, firstBlock, tiles * Columns, bits);
        for (int block = 0; block < tiles * Columns; block += L.Count, bits++)
        {
            float* column = choices + Tiles.FirstAgent(block, Columns, DiscreteIncrements.GuidedRows);
            for (int word = 0; word < WordsPerTile; word++, column += 2 * Columns)
            {
                I halves = L.ShiftRight(((I*)bits)[word], DiscreteIncrements.ChoiceShift);
                L.Store(column, L.FromBits(L.And(halves, L.Splat((1 << NoiseStream.ChoiceBits) - 1))));
                L.Store(column + Columns, L.FromBits(L.ShiftRight(halves, 16)));
            }
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Add(Words<I>* bits, nint firstWord, nint endWord, float* levels, float scale, float* sums)
    {
        F fromFirst = L.Mul(L.Load(levels), L.Splat(scale));
        F fromFifth = L.Mul(L.Load(levels + 4), L.Splat(scale));
        for (nint word = firstWord; word < endWord; word++, sums += AgentsPerWord)
        {
            Words<I>* tile = bits + word / WordsPerTile * (Columns / L.Count);
            for (nint vector = 0; vector < Columns / L.Count; vector++)
            {
                var sum = new LevelSum<L, F, I>(sums + vector * L.Count, Columns, fromFirst, fromFifth);
                I dealt = ((I*)(tile + vector))[word % WordsPerTile];
                DiscreteIncrements.DealWord<L, F, I, LevelSum<L, F, I>>(dealt, 0, ref sum);
            }
        }
    }
}
