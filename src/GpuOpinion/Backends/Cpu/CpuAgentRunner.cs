using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>What a pass over the agents does.</summary>
internal enum Pass
{
    Start,
    Sum,
    Count,
    Move,
}

/// <summary>A pass, with what it needs to know.</summary>
internal readonly record struct Job(Pass Pass, int Step = 0, Drift<float> Drift = default, Headcount What = default);

/// <summary>The memory of one run of agents at a time, and the cores that share its passes.</summary>
internal abstract unsafe class CpuAgentRunner<L, F, I> : IRunner
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
{
    private protected readonly KernelPlan plan;
    private protected readonly CoupledNoise coupling;
    private protected readonly AlignedFloats opinions;
    private protected CoreRun<L, F, I> run;
    private protected Job job;

    /// <summary>The pieces for each core: enough to even out the cores' speeds.</summary>
    private const int PiecesPerCore = 32;

    /// <summary>The fewest agents in a piece; whole tiles of any shape.</summary>
    private const int Grain = 3072;

    private readonly CompiledPlan compiled;
    private readonly AlignedFloats keys;
    private readonly AlignedFloats table;
    private readonly AlignedFloats state;
    private readonly AlignedFloats tallies;
    private readonly WorkerPool? workers;
    private readonly int agents;
    private readonly int piece;

    protected CpuAgentRunner(CompiledPlan compiled, int cores)
    {
        this.compiled = compiled;
        plan = compiled.Constants;
        coupling = new CoupledNoise(compiled.Plan);
        agents = compiled.PaddedAgents;
        keys = new AlignedFloats(sizeof(RoundKeys<I>) / sizeof(float));
        *(RoundKeys<I>*)keys.Pointer = Philox<L, F, I>.Keys(plan.Seed);
        table = AlignedFloats.CopyOf(compiled.TableFor(1));
        state = AlignedFloats.CopyOf(new float[compiled.WorkingState + CompiledPlan.Slack]);
        tallies = AlignedFloats.CopyOf(new float[compiled.Tallies]);
        opinions = new AlignedFloats(agents);
        piece = Tiles.RoundUp(1 + agents / (cores * PiecesPerCore), Grain);
        workers = cores == 1 ? null : new WorkerPool(cores, (agents + piece - 1) / piece, WorkOnPiece);
    }

    public int Capacity => 1;

    /// <summary>Whether several cores work on the run.</summary>
    protected bool IsShared => workers is not null;

    protected int PaddedAgents => agents;

    /// <summary>On a cache line, which a field of an object is not.</summary>
    private protected ref readonly RoundKeys<I> Keys => ref *(RoundKeys<I>*)keys.Pointer;

    public void Begin(int firstRun, int count)
    {
        run = new CoreRun<L, F, I>(table.Pointer, state.Pointer, (int*)tallies.Pointer, firstRun, plan.StartAt);
        compiled.DrawStarts(firstRun, 1, table.Span[plan.StartAt..]);
    }

    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0)
        {
            state.Span[..compiled.KeptState].Clear();
            Density<L, F, I, CoreRun<L, F, I>>.Start(in run, in plan.Nodes);
            Survey(Pass.Start);
        }

        Step(fromStep, toStep);
    }

    public void ReadOutcomes(Span<double> rows, int inBatch) =>
        compiled.ToOutcomes(run.Number, MemoryMarshal.Cast<float, int>(tallies.Span), rows);

    public void ReadOpinions(int firstAgent, Span<double> opinions)
    {
        int done = 0;
        foreach ((int slot, int count) in compiled.Stretches(firstAgent, opinions.Length))
        {
            foreach (float w in this.opinions.Span.Slice(slot, count))
            {
                opinions[done++] = w;
            }
        }
    }

    public double[] ReadDensity() => compiled.ToDensity(state.Span);

    public void Save(int inBatch, Stream stream)
    {
        stream.WriteRaw(tallies.Span);
        stream.WriteRaw(state.Span[..compiled.KeptState]);
        stream.WriteRaw(opinions.Span);
    }

    public void Load(int inBatch, Stream stream)
    {
        stream.ReadRaw(tallies.Span);
        stream.ReadRaw(state.Span[..compiled.KeptState]);
        stream.ReadRaw(opinions.Span);
        Survey(Pass.Sum);
    }

    public virtual void Dispose()
    {
        workers?.Dispose();
        keys.Dispose();
        table.Dispose();
        state.Dispose();
        tallies.Dispose();
        opinions.Dispose();
    }

    /// <summary>
    /// Does a pass that places the agents or finds them as they are, and keeps the sums that steps need.
    /// </summary>
    protected abstract void Survey(Pass pass);

    protected abstract void Step(int fromStep, int toStep);

    /// <summary>Does the job on some slots, if it is one that takes sums.</summary>
    protected abstract long SumUp(int from, int to);

    /// <summary>Does a pass over all agents, and adds up what its pieces return.</summary>
    [MethodImpl(AggressiveInlining)]
    protected long Do(Job next)
    {
        job = next;
        return workers?.Sum() ?? Work(0, agents);
    }

    private long WorkOnPiece(int index) => Work(index * piece, Math.Min(agents, (index + 1) * piece));

    [MethodImpl(AggressiveInlining)]
    private long Work(int from, int to)
    {
        if (job.Pass == Pass.Start)
        {
            AgentPasses<L, F, I>.Start(in run, in plan, opinions.Pointer, from, to);
        }

        return job.Pass == Pass.Count
            ? AgentPasses<L, F, I>.Count(opinions.Pointer, from, to, job.What, plan.Polls.Undecided)
            : SumUp(from, to);
    }
}
