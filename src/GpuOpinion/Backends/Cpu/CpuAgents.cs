using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>One particle or hybrid run at a time, on one core or spread over several.</summary>
internal sealed unsafe class CpuAgents<L, F, I, TModel, TPropensity> : IRunner
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
    where TModel : struct, IAgentModel
    where TPropensity : struct, IPropensity
{
    /// <summary>The pieces for each core of a crew: enough to even out the cores' speeds.</summary>
    private const int PiecesPerCore = 32;

    /// <summary>The fewest agents in a piece; whole tiles of either model.</summary>
    private const int Grain = 3072;

    private readonly CompiledPlan compiled;
    private readonly KernelPlan plan;
    private readonly RoundKeys<I> keys;
    private readonly AlignedFloats table, state, opinions, tallies;
    private readonly CoreTeam<L, F, I> team;
    private readonly Crew? crew;
    private readonly int agents;
    private int run;
    private long sum;
    private Job job;

    public CpuAgents(CompiledPlan compiled, int cores)
    {
        this.compiled = compiled;
        plan = compiled.Constants;
        agents = compiled.PaddedAgents;
        keys = Philox<L, F, I>.Keys(plan.SeedLow, plan.SeedHigh);
        table = AlignedFloats.CopyOf(compiled.Table);
        state = AlignedFloats.CopyOf(new float[compiled.WorkingState + CompiledPlan.Slack]);
        tallies = AlignedFloats.CopyOf(new float[compiled.Tallies]);
        opinions = new AlignedFloats(agents);
        team = new CoreTeam<L, F, I>(table.Pointer, state.Pointer, (int*)tallies.Pointer);
        int piece = CompiledPlan.RoundUp(1 + (agents / (cores * PiecesPerCore)), Grain);
        crew = cores == 1 ? null : new Crew(cores, (agents + piece - 1) / piece, i => Work(i * piece, Math.Min(agents, (i + 1) * piece)));
    }

    private enum Pass
    {
        Start,
        Sum,
        Lead,
        Move,
    }

    public int Capacity => 1;

    public void Begin(int firstRun, int count) => run = firstRun;

    [MethodImpl(AggressiveOptimization)]
    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0)
        {
            state.Span[..compiled.KeptState].Clear();
            DensityRule<L, F, I>.Start(in team, in plan.Grid);
            sum = Do(new Job(Pass.Start));
        }

        Realization<L, F, I>.Advance(in team, new Crowd(this), in plan, fromStep, toStep);
    }

    public void ReadOutcomes(Span<double> rows) => compiled.ToOutcomes(MemoryMarshal.Cast<float, int>(tallies.Span), rows);

    public void ReadOpinions(int firstAgent, Span<double> opinions)
    {
        for (int k = 0; k < opinions.Length; k++)
        {
            opinions[k] = this.opinions.Span[firstAgent + k];
        }
    }

    public double[] ReadDensity() => compiled.ToDensity(state.Span);

    public void Save(int slot, Stream stream)
    {
        stream.WriteRaw(tallies.Span);
        stream.WriteRaw(state.Span[..compiled.KeptState]);
        stream.WriteRaw(opinions.Span);
    }

    public void Load(int slot, Stream stream)
    {
        stream.ReadRaw(tallies.Span);
        stream.ReadRaw(state.Span[..compiled.KeptState]);
        stream.ReadRaw(opinions.Span);
        sum = Do(new Job(Pass.Sum));
    }

    public void Dispose()
    {
        crew?.Dispose();
        table.Dispose();
        state.Dispose();
        tallies.Dispose();
        opinions.Dispose();
    }

    [MethodImpl(AggressiveInlining)]
    private long Do(Job next)
    {
        job = next;
        return crew?.Sum() ?? Work(0, agents);
    }

    [MethodImpl(AggressiveOptimization)]
    private long Work(int from, int to)
    {
        switch (job.Pass)
        {
            case Pass.Move:
                return AgentPasses<L, F, I>.Move<TModel, TPropensity>(in team, in plan, in keys, opinions.Pointer, from, to, run, job.Step, job.Drift);
            case Pass.Lead:
                return AgentPasses<L, F, I>.Lead(opinions.Pointer, from, to, job.Threshold);
            case Pass.Start:
                AgentPasses<L, F, I>.Start(in team, in plan, opinions.Pointer, from, to, run);
                goto default;
            default:
                return AgentPasses<L, F, I>.Sum(opinions.Pointer, from, to);
        }
    }

    private readonly record struct Job(Pass Pass, int Step = 0, Drift<float> Drift = default, float Threshold = 0);

    private readonly struct Crowd(CpuAgents<L, F, I, TModel, TPropensity> owner) : ICrowd
    {
        public long Sum() => owner.sum;

        public int Lead(float threshold) => (int)owner.Do(new Job(Pass.Lead, Threshold: threshold));

        [MethodImpl(AggressiveInlining)]
        public long Move(int step, Drift<float> drift) => owner.sum = owner.Do(new Job(Pass.Move, step, drift));
    }
}
