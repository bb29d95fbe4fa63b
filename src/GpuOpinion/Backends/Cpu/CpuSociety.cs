using System.Runtime.CompilerServices;
using GpuOpinion.Compiling;
using GpuOpinion.Kernels;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuOpinion.Backends.Cpu;

/// <summary>Agents who listen by group, or within a confidence bound.</summary>
internal sealed unsafe class CpuSociety<L, F, I, TIncrements, TPropensity>(CompiledPlan compiled, int cores)
    : CpuAgentRunner<L, F, I>(compiled, cores)
    where L : ICpuLanes<F, I>
    where F : unmanaged
    where I : unmanaged
    where TIncrements : struct, IIncrements
    where TPropensity : struct, IPropensity
{
    private readonly Bucket[] census = new Bucket[Census.Buckets(compiled.Constants.Society)];

    protected override void Survey(Pass pass) => Recount(new Job(pass));

    [MethodImpl(AggressiveOptimization)]
    protected override void Step(int fromStep, int toStep)
    {
        fixed (Bucket* buckets = census)
        {
            var agents = new Agents(this, buckets);
            AgentSociety<L, F, I, CoreRun<L, F, I>, Agents>.Advance(in run, agents, in plan, fromStep, toStep);
        }
    }

    /// <summary>Where cores share the run, each piece has a census of its own, and adds it to the run's.</summary>
    [MethodImpl(AggressiveOptimization)]
    protected override long SumUp(int from, int to)
    {
        Span<Bucket> own = IsShared ? stackalloc Bucket[census.Length] : census;
        fixed (Bucket* buckets = own)
        {
            if (job.Pass == Pass.Move)
            {
                SocietyPasses<L, F, I>.Move<TIncrements, TPropensity>(
                    in run, in plan, in Keys, in coupling, opinions.Pointer, from, to, job.Step, buckets);
            }

            if (job.Pass != Pass.Move || !SocietyPasses<L, F, I>.IsLinear(in plan.Society))
            {
                CensusPasses<L, F, I>.Take(in run, in plan.Society, opinions.Pointer, from, to, buckets);
            }
        }

        for (int bucket = 0; IsShared && bucket < own.Length; bucket++)
        {
            if (own[bucket].Sum != 0 || own[bucket].Count != 0)
            {
                Interlocked.Add(ref census[bucket].Sum, own[bucket].Sum);
                Interlocked.Add(ref census[bucket].Count, own[bucket].Count);
            }
        }

        return 0;
    }

    private void Recount(Job next)
    {
        census.AsSpan().Clear();
        Do(next);
    }

    private readonly struct Agents(CpuSociety<L, F, I, TIncrements, TPropensity> owner, Bucket* census)
        : IGroupedAgents<CoreRun<L, F, I>>
    {
        public long Sum(int bucket) => census[bucket].Sum;

        public int Count(int bucket) => (int)census[bucket].Count;

        [MethodImpl(AggressiveOptimization)]
        public void Accumulate(int buckets)
        {
            var total = default(Bucket);
            for (Bucket* bucket = census, end = bucket + buckets; bucket < end; bucket++)
            {
                total.Sum += bucket->Sum;
                total.Count += bucket->Count;
                bucket->Sum = total.Sum;
                bucket->Count = total.Count;
            }
        }

        public int Count(in CoreRun<L, F, I> run, in KernelPlan plan, Headcount what) =>
            (int)owner.Do(new Job(Pass.Count, What: what));

        public void Move(in CoreRun<L, F, I> run, in KernelPlan plan, int step) =>
            owner.Recount(new Job(Pass.Move, step));

        public void TallyGroups(in CoreRun<L, F, I> run, in KernelPlan plan)
        {
            for (int group = 0; group < plan.Society.Groups; group++)
            {
                int end = Slots.End(in run, in plan.Society, group);
                int padded = Tiles.RoundUp(end, Tiles.Line);
                int first = Slots.First(in run, in plan.Society, group);
                int lead = AgentPasses<L, F, I>.Count(owner.opinions.Pointer, first, padded, Headcount.Vote, 0);
                run.Record(plan.Society.VotesAt + group, lead - (padded - end));
            }
        }
    }
}
