using ILGPU;
using N = GpuOpinion.Kernels.Normals<GpuOpinion.Kernels.Scalar, float, int>;
using Noise = GpuOpinion.Kernels.Philox<GpuOpinion.Kernels.Scalar, float, int>;
using Rule = GpuOpinion.Kernels.AgentRule<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>One thread's share of a stretch of agents, in shared or in global memory. Sums and counts are that share's.</summary>
/// <param name="opinions">The memory.</param>
/// <param name="at">Where the stretch begins in it.</param>
/// <param name="thread">This thread's number among those that share the stretch.</param>
/// <param name="threads">How many they are.</param>
/// <param name="firstAgent">The number of the stretch's first agent, at the start of a tile.</param>
/// <param name="agents">Its length, in whole tiles.</param>
internal readonly struct ThreadAgents(ArrayView<float> opinions, int at, int thread, int threads, int firstAgent, int agents)
{
    public void Start<TTeam>(in TTeam team, in KernelPlan plan, int run)
        where TTeam : struct, ITeam<float, int>
    {
        RoundKeys<int> keys = Noise.Keys(plan.SeedLow, plan.SeedHigh);
        CounterPrefix<int> prefix = Noise.Prefix(plan.SeedLow, plan.SeedHigh, run, 0, NoiseStream.AgentStart);
        for (int k = thread; k < agents; k += threads)
        {
            opinions[at + k] = Rule.Start(in team, in plan, in keys, in prefix, firstAgent + k);
        }
    }

    public long Sum()
    {
        long sum = 0;
        for (int k = thread; k < agents; k += threads)
        {
            sum += Fixed(opinions[at + k]);
        }

        return sum;
    }

    public int Lead(float threshold)
    {
        int lead = 0;
        for (int k = thread; k < agents; k += threads)
        {
            lead += Rule.Side(opinions[at + k], threshold);
        }

        return lead;
    }

    /// <summary>Moves a block of agents at a time, with its noise in registers, and returns their new sum.</summary>
    public long Move<TModel, TPropensity, TTeam>(in TTeam team, in KernelPlan plan, in RoundKeys<int> keys, int run, int step, in Drift<float> drift)
        where TModel : struct, IAgentModel
        where TPropensity : struct, IPropensity
        where TTeam : struct, ITeam<float, int>
    {
        CounterPrefix<int> prefix = Noise.Prefix(plan.SeedLow, plan.SeedHigh, run, step, NoiseStream.AgentStep);
        int firstBlock = firstAgent / TModel.Rows, blocks = agents / TModel.Rows;
        long sum = 0;
        for (int block = thread; block < blocks; block += threads)
        {
            Words<int> bits = Noise.Blocks(in keys, in prefix, firstBlock + block);
            ArrayView<float> column = opinions.SubView(at + AgentTiles.FirstAgent(block, TModel.Rows), ((TModel.Rows - 1) * AgentTiles.Width) + 1);
            (float z0, float z1) = N.Pair(N.Radius(bits.X0), N.Angle0(in bits));
            (float z2, float z3) = N.Pair(N.Radius(bits.X1), N.Angle1(in bits));
            if (TModel.Rows == AgentTiles.HybridRows)
            {
                sum += Hybrid<TPropensity, TTeam>(in team, in plan, in drift, ref column[0], z0, N.Choice0(in bits))
                    + Hybrid<TPropensity, TTeam>(in team, in plan, in drift, ref column[AgentTiles.Width], z1, N.Choice1(in bits))
                    + Hybrid<TPropensity, TTeam>(in team, in plan, in drift, ref column[2 * AgentTiles.Width], z2, N.Choice2(in bits))
                    + Hybrid<TPropensity, TTeam>(in team, in plan, in drift, ref column[3 * AgentTiles.Width], z3, N.Choice3(in bits));
            }
            else
            {
                (float z4, float z5) = N.Pair(N.Radius(bits.X2), N.Angle2(in bits));
                sum += Particle<TPropensity>(in plan, in drift, ref column[0], z0)
                    + Particle<TPropensity>(in plan, in drift, ref column[AgentTiles.Width], z1)
                    + Particle<TPropensity>(in plan, in drift, ref column[2 * AgentTiles.Width], z2)
                    + Particle<TPropensity>(in plan, in drift, ref column[3 * AgentTiles.Width], z3)
                    + Particle<TPropensity>(in plan, in drift, ref column[4 * AgentTiles.Width], z4)
                    + Particle<TPropensity>(in plan, in drift, ref column[5 * AgentTiles.Width], z5);
            }
        }

        return sum;
    }

    /// <summary>The offset comes off each opinion, since OpenCL C leaves a signed overflow undefined.</summary>
    private static int Fixed(float w) => FixedPoint.OffsetOpinion<Scalar, float, int>(w) - FixedPoint.OpinionOffset;

    private static int Particle<TPropensity>(in KernelPlan plan, in Drift<float> drift, ref float opinion, float normal)
        where TPropensity : struct, IPropensity
    {
        float w = opinion;
        opinion = w = Rule.Particle(w, TPropensity.Of<Scalar, float, int>(w, plan.Agents.Delta), in drift, plan.Agents.Noise, normal);
        return Fixed(w);
    }

    private static int Hybrid<TPropensity, TTeam>(in TTeam team, in KernelPlan plan, in Drift<float> drift, ref float opinion, float normal, int choice)
        where TPropensity : struct, IPropensity
        where TTeam : struct, ITeam<float, int>
    {
        float w = opinion;
        float shift = Rule.Shift(in team, in plan.Grid, w);
        float propensity = TPropensity.Of<Scalar, float, int>(w, plan.Agents.Delta);
        opinion = w = Rule.Hybrid(w, propensity, in drift, plan.Agents.Noise, normal, choice, plan.Agents.ChoiceLimit, shift);
        return Fixed(w);
    }
}
