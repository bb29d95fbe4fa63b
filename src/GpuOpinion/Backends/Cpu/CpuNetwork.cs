using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using GpuOpinion.Statistics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Runs on a network, one in each lane. Several cores may share out their agents.</summary>
internal sealed unsafe class CpuNetwork<L, F, I, TIncrements, TPropensity> : CpuLanes<L, F, I>, IRunner
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
    where TIncrements : struct, IIncrements
    where TPropensity : struct, IPropensity
{
    /// <summary>The agents whose pulls and increments wait in the first cache: whole blocks of either kind.</summary>
    private const int Chunk = 96;

    /// <summary>The agents that a core takes at a time: whole chunks and whole stretches.</summary>
    private const int Share = 768;

    /// <summary>Opinions beyond so many bytes are fetched ahead.</summary>
    private const long CachedBytes = 4 << 20;

    private readonly CompiledNetwork compiled;
    private readonly AlignedFloats opinions;
    private readonly WorkerPool? workers;
    private readonly NetworkCensus<I>[] counts;
    private readonly int* words;
    private readonly F* anchors;
    private readonly bool isUsual;
    private F* present, next;
    private Pass pass;
    private int step;
    private bool isPlaced;
    private NetworkCensus<I>? census;

    public CpuNetwork(CompiledNetwork compiled, int cores)
        : base(compiled, scratchEntries: 0)
    {
        this.compiled = compiled;
        isUsual = Constants.Society.Groups == 1 && Rules.Of(in Constants) == Rules.Usual;
        int agents = compiled.Agents;
        opinions = new AlignedFloats(compiled.Copies * agents * L.Count);
        present = (F*)opinions.Pointer;
        next = present + agents;
        anchors = present + ((compiled.Copies - 1) * agents);
        words = (int*)Unsafe.AsPointer(ref compiled.Words[0]);
        counts = new NetworkCensus<I>[1 + ((agents - 1) / Share)];
        workers = cores > 1 ? new WorkerPool(cores, counts.Length, Work) : null;
    }

    private enum Pass
    {
        Start,
        Anchor,
        Count,
        Move,
        Measure,
    }

    private CoreTies<F, Cached> Ties => new(words, present);

    public override void Begin(int firstRun, int count)
    {
        base.Begin(firstRun, count);
        (isPlaced, census) = (false, null);
    }

    public override void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0)
        {
            Do(Pass.Start);
        }

        if (!isPlaced && Constants.Network.IsAnchored != 0)
        {
            Do(Pass.Anchor);
        }

        isPlaced = true;
        NetworkPopulation<L, F, I, CoreRuns<L, F, I>, Agents>.Advance(
            Runs(null),
            new(this),
            in Constants,
            fromStep,
            toStep);
        if (toStep > Constants.Steps)
        {
            Do(Pass.Measure);
        }
    }

    private NetworkCensus<I> Census()
    {
        if (census is null)
        {
            Do(Pass.Count);
            census = counts.Aggregate(NetworkPasses<L, F, I>.Joined);
        }

        return census.Value;
    }

    private void Move(int step)
    {
        this.step = step;
        Do(Pass.Move);
        F* old = present;
        present = next;
        next = old;
        census = null;
    }

    public override void ReadOutcomes(Span<double> rows, int inBatch)
    {
        int runs = rows.Length / compiled.Plan.Columns.Count;
        float[] tallies = [.. Enumerable.Range(inBatch, runs).SelectMany(lane => Lane(lane, compiled.Tallies))];
        compiled.ToOutcomes(
            FirstRun + inBatch,
            MemoryMarshal.Cast<float, int>(tallies.AsSpan()),
            Rows(present, inBatch, runs),
            Rows(next, inBatch, runs),
            rows);
    }

    public NodeSums ReadNodeSums() => compiled.ToNodeSums(Rows(present, 0, Count));

    public override void ReadOpinions(int firstAgent, Span<double> opinions)
    {
        for (int i = 0; i < opinions.Length; i++)
        {
            opinions[i] = *(float*)(present + firstAgent + i);
        }
    }

    public override void Save(int inBatch, Stream stream)
    {
        base.Save(inBatch, stream);
        stream.WriteRaw<float>(
            [.. Enumerable.Range(0, compiled.Agents).Select(agent => ((float*)(present + agent))[inBatch])]);
    }

    public override void Load(int inBatch, Stream stream)
    {
        base.Load(inBatch, stream);
        float[] own = new float[compiled.Agents];
        stream.ReadRaw<float>(own);
        for (int agent = 0; agent < own.Length; agent++)
        {
            // Lanes without a run take the first one's, since what lay there could be slow to compute with.
            present[agent] = inBatch == 0 ? L.Splat(own[agent]) : present[agent];
            ((float*)(present + agent))[inBatch] = own[agent];
        }
    }

    public override void Dispose()
    {
        workers?.Dispose();
        opinions.Dispose();
        base.Dispose();
    }

    private AgentRows Rows(F* values, int inBatch, int runs) =>
        new(new ReadOnlySpan<float>(values, compiled.Agents * L.Count), L.Count, inBatch, runs);

    [MethodImpl(AggressiveOptimization)]
    private void Do(Pass wanted)
    {
        pass = wanted;
        workers?.Sum();
        for (int share = 0; workers is null && share < counts.Length; share++)
        {
            Work(share);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private long Work(int share)
    {
        (int from, int to) = (share * Share, Math.Min(compiled.Agents, (share + 1) * Share));
        switch (pass)
        {
            case Pass.Start or Pass.Anchor:
                NetworkPasses<L, F, I>.Start(
                    Ties,
                    Table,
                    in Constants,
                    FirstRun,
                    from,
                    to,
                    pass == Pass.Start ? present : anchors);
                break;
            case Pass.Count:
                counts[share] = NetworkPasses<L, F, I>.Census(Ties, Constants.Polls.Undecided, from, to);
                break;
            case Pass.Measure:
                NetworkPasses<L, F, I>.Measure(Ties, Constants.Network, from, to, next);
                break;
            default:
                MoveShare(from, to);
                break;
        }

        return 0;
    }

    [SkipLocalsInit]
    [MethodImpl(AggressiveOptimization)]
    private void MoveShare(int from, int end)
    {
        byte* room = stackalloc byte[((2 * Chunk) + 1) * sizeof(F)];
        var increments = (F*)(((nint)room + sizeof(F) - 1) & -sizeof(F));
        var sweep = new NetworkPasses<L, F, I>.Sweep
        {
            Words = words,
            Present = present,
            Next = next,
            Anchors = anchors,
            Increments = increments,
        };
        CoreRuns<L, F, I> runs = Runs(null);
        for (sweep.From = from; sweep.From < end; sweep.From += Chunk)
        {
            sweep.To = Math.Min(end, sweep.From + Chunk);
            Deal(sweep.From, sweep.To - sweep.From, increments, (Words<I>*)(increments + Chunk));
            if (Constants.Society.IsBounded != 0)
            {
                Move<BoundedTies>(in sweep, in runs);
            }
            else if (Constants.Network.WeightShift != 0)
            {
                Move<WeightedTies>(in sweep, in runs);
            }
            else
            {
                Move<EqualTies>(in sweep, in runs);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Move<TLaw>(in NetworkPasses<L, F, I>.Sweep sweep, in CoreRuns<L, F, I> runs)
        where TLaw : struct, ITieLaw
    {
        // Where memory sets the pace, branches cost nothing.
        if ((long)Constants.Network.Count * sizeof(F) > CachedBytes)
        {
            NetworkPasses<L, F, I>.Move<TIncrements, TPropensity, TLaw, Ahead, AnyAgents>(
                in sweep,
                in runs,
                in Constants);
        }
        else if (isUsual)
        {
            NetworkPasses<L, F, I>.Move<TIncrements, TPropensity, TLaw, Cached, UsualAgents>(
                in sweep,
                in runs,
                in Constants);
        }
        else
        {
            NetworkPasses<L, F, I>.Move<TIncrements, TPropensity, TLaw, Cached, AnyAgents>(
                in sweep,
                in runs,
                in Constants);
        }
    }

    /// <summary>A step that is coupled to finer ones takes the scaled sum of their discrete increments.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Deal(int from, int agents, F* increments, Words<I>* bits)
    {
        float* levels = Table + Constants.LevelsAt;
        int rows = Coupling.IsOn ? DiscreteIncrements.Rows : TIncrements.Rows;
        (int firstBlock, int blocks) = (from / rows, (agents + rows - 1) / rows);
        if (!Coupling.IsOn)
        {
            NetworkPasses<L, F, I>.Draw(Constants.Seed, step, FirstRun, firstBlock, blocks, bits);
            NetworkPasses<L, F, I>.Convert<TIncrements>(bits, blocks, levels, increments);
            return;
        }

        new Span<F>(increments, Chunk).Clear();
        for (int fine = Coupling.FirstFine(step); fine < Coupling.FirstFine(step + 1); fine++)
        {
            NetworkPasses<L, F, I>.Draw(Constants.Seed, fine, FirstRun, firstBlock, blocks, bits);
            NetworkPasses<L, F, I>.AddLevels(bits, blocks, levels, Coupling.Scale(step), increments);
        }
    }

    /// <summary>A struct, so that the time loop is compiled for these very lanes.</summary>
    private readonly struct Agents(CpuNetwork<L, F, I, TIncrements, TPropensity> owner) : INetworkAgents<I>
    {
        public NetworkCensus<I> Census() => owner.Census();

        public void Move(int step) => owner.Move(step);
    }
}
