using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>One run of agents at a time, on one core or spread over several.</summary>
internal sealed unsafe class CpuAgents<L, F, I, TIncrements, TGuidance, TPropensity> : IRunner
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
    where TIncrements : struct, IIncrements
    where TGuidance : struct, IGuidance
    where TPropensity : struct, IPropensity
{
    /// <summary>The pieces for each core: enough to even out the cores' speeds.</summary>
    private const int PiecesPerCore = 32;

    /// <summary>The fewest agents in a piece; whole tiles of any shape.</summary>
    private const int Grain = 3072;

    private readonly CompiledPlan compiled;
    private readonly KernelPlan plan;
    private readonly RoundKeys<I> keys;
    private readonly AlignedFloats table;
    private readonly AlignedFloats state;
    private readonly AlignedFloats opinions;
    private readonly AlignedFloats tallies;
    private readonly WorkerPool? workers;
    private readonly int agents;
    private readonly int piece;
    private CoreRun<L, F, I> run;
    private long sum;
    private Job job;

    public CpuAgents(CompiledPlan compiled, int cores)
    {
        this.compiled = compiled;
        plan = compiled.Constants;
        agents = compiled.PaddedAgents;
        keys = Philox<L, F, I>.Keys(plan.SeedLow, plan.SeedHigh);
        table = AlignedFloats.CopyOf(compiled.TableFor(1));
        state = AlignedFloats.CopyOf(new float[compiled.WorkingState + CompiledPlan.Slack]);
        tallies = AlignedFloats.CopyOf(new float[compiled.Tallies]);
        opinions = new AlignedFloats(agents);
        piece = Tiles.RoundUp(1 + agents / (cores * PiecesPerCore), Grain);
        workers = cores == 1 ? null : new WorkerPool(cores, (agents + piece - 1) / piece, WorkOnPiece);
    }

    private enum Pass
    {
        Start,
        Sum,
        Count,
        Move,
    }

    public int Capacity => 1;

    public void Begin(int firstRun, int count) =>
        run = new CoreRun<L, F, I>(table.Pointer, state.Pointer, (int*)tallies.Pointer, firstRun, plan.StartAt);

    [MethodImpl(AggressiveOptimization)]
    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0)
        {
            compiled.DrawStarts(run.Number, 1, table.Span[plan.StartAt..]);
            state.Span[..compiled.KeptState].Clear();
            Density<L, F, I, CoreRun<L, F, I>>.Start(in run, in plan.Nodes);
            sum = Do(new Job(Pass.Start));
        }

        AgentPopulation<L, F, I, CoreRun<L, F, I>, Agents>.Advance(in run, new Agents(this), in plan, fromStep, toStep);
    }

    public void ReadOutcomes(Span<double> rows) =>
        compiled.ToOutcomes(MemoryMarshal.Cast<float, int>(tallies.Span), rows);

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
        workers?.Dispose();
        table.Dispose();
        state.Dispose();
        tallies.Dispose();
        opinions.Dispose();
    }

    [MethodImpl(AggressiveInlining)]
    private long Do(Job next)
    {
        job = next;
        return workers?.Sum() ?? Work(0, agents);
    }

    private long WorkOnPiece(int index) => Work(index * piece, Math.Min(agents, (index + 1) * piece));

    [MethodImpl(AggressiveOptimization)]
    private long Work(int from, int to)
    {
        switch (job.Pass)
        {
            case Pass.Move when TIncrements.IsLevelled:
                return LevelPasses<L, F, I>.Move<TGuidance, TPropensity>(
                    in run, in plan, in keys, opinions.Pointer, from, to, job.Step, job.Drift);
            case Pass.Move:
                return GaussianPasses<L, F, I>.Move<TGuidance, TPropensity>(
                    in run, in plan, in keys, opinions.Pointer, from, to, job.Step, job.Drift);
            case Pass.Count:
                return AgentPasses<L, F, I>.Count(opinions.Pointer, from, to, job.What, plan.Polls.Undecided);
            case Pass.Start:
                AgentPasses<L, F, I>.Start(in run, in plan, opinions.Pointer, from, to);
                return AgentPasses<L, F, I>.Sum(opinions.Pointer, from, to);
            default:
                return AgentPasses<L, F, I>.Sum(opinions.Pointer, from, to);
        }
    }

    private readonly record struct Job(Pass Pass, int Step = 0, Drift<float> Drift = default, Headcount What = default);

    private readonly struct Agents(CpuAgents<L, F, I, TIncrements, TGuidance, TPropensity> owner)
        : IAgents<CoreRun<L, F, I>>
    {
        public long Sum(in CoreRun<L, F, I> run, in KernelPlan plan) => owner.sum;

        public int Count(in CoreRun<L, F, I> run, in KernelPlan plan, Headcount what) =>
            (int)owner.Do(new Job(Pass.Count, What: what));

        [MethodImpl(AggressiveInlining)]
        public long Move(in CoreRun<L, F, I> run, in KernelPlan plan, int step, Drift<float> drift)
        {
            owner.sum = owner.Do(new Job(Pass.Move, step, drift));
            return owner.sum;
        }
    }
}
