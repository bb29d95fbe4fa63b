using ILGPU;
using Noise = GpuOpinion.Kernels.Philox<GpuOpinion.Kernels.Scalar, float, int>;
using Rule = GpuOpinion.Kernels.SocietyRule<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>The settings on which an agent's step branches.</summary>
internal readonly record struct AgentLaws(int IsBounded, int DampsDrift, int DampsNoise, float Delta);

/// <summary>
/// A thread's way down its columns in one step, from group to group. It moves its agents and adds them to the census.
/// A warp that takes whole tiles goes from one group to the next as one, and adds up its lanes before any atomic.
/// </summary>
internal readonly struct GroupWalk<TIncrements, TReduction>(
    ArrayView<float> opinions, int firstSlot, bool swapsRows, AtomicCensus census, AgentLaws laws)
    where TIncrements : struct, IIncrements
    where TReduction : struct, IReduction
{
    /// <summary>More than any slot.</summary>
    private const int Beyond = 1 << 30;

    private static bool AsWarp => WarpLane.TakesTiles<TIncrements, TReduction>();

    /// <summary>The agents of a row that are taken together.</summary>
    private static int Width => AsWarp ? WarpReduction.Lanes : 1;

    public void Move(in ThreadGroupRun<TReduction> run, in KernelPlan plan, in WarpLane lane, int threads, int step)
    {
        CounterPrefix<int> prefix = Noise.Prefix(plan.Seed, Counter.AgentStep(run.Number, step));
        int rows = TIncrements.Rows;
        int columns = TIncrements.Columns;
        var pending = default(PendingSum);
        var group = default(OwnGroup);
        for (int leader = lane.Leader; FirstOf(leader) < opinions.IntLength; leader += threads)
        {
            Words<int> bits = Noise.Blocks(run.Keys, in prefix, firstSlot / rows + leader + lane.Number);
            int first = FirstOf(leader);
            int swap = swapsRows ? leader & columns : 0;
            if ((first < group.First) | (first >= group.End))
            {
                int number = Slots.GroupOf(in run, in plan.Society, firstSlot + first);
                group = TurnTo(number, in run, in plan.Society, in lane, ref pending);
            }

            pending.MakeRoom(rows, in census);
            for (int row = 0; row < rows && first + row * columns < opinions.IntLength; row += TIncrements.HandRows)
            {
                Hand hand = TIncrements.HandAt(in bits, row);
                int start = first + row * columns;
                int end = Math.Min(opinions.IntLength, start + TIncrements.HandRows * columns);
                for (int done = start; done < end; done = Math.Max(done, group.End))
                {
                    if (done >= group.End)
                    {
                        group = TurnTo(group.Number + 1, in run, in plan.Society, in lane, ref pending);
                    }

                    MoveRows(in run, in plan, in lane, hand, start, end, swap, in group, ref pending);
                }
            }
        }

        Flush(in lane, ref pending);
    }

    private static int FirstOf(int leader) => WarpLane.FirstAgent<TIncrements, TReduction>(leader, TIncrements.Rows);

    private static Drift<float> DriftOf(in ThreadGroupRun<TReduction> run, in SocietyConstants society, int bucket)
    {
        ArrayView<float> pair = run.StateFrom(society.Agents.DriftsAt + 2 * bucket);
        return new(pair[0], pair[1]);
    }

    /// <summary>The branches are uniform, and spare a kernel for each δ.</summary>
    private float Propensity(float w) =>
        laws.Delta == 1f ? LinearPropensity.Of<Scalar, float, int>(w, laws.Delta)
        : laws.Delta == 2f ? QuadraticPropensity.Of<Scalar, float, int>(w, laws.Delta)
        : PowerPropensity.Of<Scalar, float, int>(w, laws.Delta);

    /// <summary>After the last group comes one that no agent reaches.</summary>
    private OwnGroup TurnTo(
        int number,
        in ThreadGroupRun<TReduction> run,
        in SocietyConstants society,
        in WarpLane lane,
        ref PendingSum pending)
    {
        if (number == society.Groups)
        {
            return new(number, Beyond, Beyond, 0f, default);
        }

        Drift<float> drift = default;
        if (laws.IsBounded == 0)
        {
            Flush(in lane, ref pending);
            pending.Bucket = number;
            drift = DriftOf(in run, in society, number);
        }

        int first = Slots.First(in run, in society, number) - firstSlot;
        int end = Slots.End(in run, in society, number) - firstSlot;
        return new(number, first, end, run.Field(society.At(number), (int)AgentGroupEntry.Noise), drift);
    }

    private void Flush(in WarpLane lane, ref PendingSum pending)
    {
        if (AsWarp && laws.IsBounded == 0)
        {
            pending.FlushAsWarp(in census, lane.Number);
        }
        else
        {
            pending.Flush(in census);
        }
    }

    /// <summary>Moves those of a hand's agents who are in one group. A warp's row may hold several.</summary>
    private void MoveRows(
        in ThreadGroupRun<TReduction> run,
        in KernelPlan plan,
        in WarpLane lane,
        Hand hand,
        int start,
        int end,
        int swap,
        in OwnGroup group,
        ref PendingSum pending)
    {
        int columns = TIncrements.Columns;
        int skipped = Math.Max(0, group.First - start + columns - Width) / columns;
        hand = hand.Without(Math.Min(skipped, TIncrements.HandRows));
        for (int rowAt = start + skipped * columns; rowAt < Math.Min(end, group.End); rowAt += columns)
        {
            int k = rowAt + lane.Number;
            float z = AsWarp ? Exact.FromLane(lane.Level, hand.Bits) : TIncrements.Top(in hand, in run, plan.LevelsAt);
            hand = hand.Without(1);
            ref float opinion = ref opinions[k ^ swap];
            float w = Moved(in run, in plan.Society, opinion, z, in group);
            if (!AsWarp || ((k >= group.First) & (k < group.End)))
            {
                opinion = w;
                if (laws.IsBounded != 0)
                {
                    pending.TurnTo(Census.Bucket(in plan.Society.Agents.Strips, group.Number, w), in census);
                }

                pending.Add(w);
            }
        }
    }

    private float Moved(
        in ThreadGroupRun<TReduction> run, in SocietyConstants society, float w, float z, in OwnGroup group)
    {
        Drift<float> drift = laws.IsBounded != 0
            ? DriftOf(in run, in society, Census.Bucket(in society.Agents.Strips, group.Number, w))
            : group.Drift;
        return Rule.Move<TIncrements>(w, Propensity(w), in drift, group.Noise, z, laws.DampsDrift, laws.DampsNoise);
    }

    /// <summary>What a thread keeps of the group that it is in.</summary>
    /// <param name="Number">Which it is.</param>
    /// <param name="First">Where its agents begin in the stretch.</param>
    /// <param name="End">Where they end.</param>
    /// <param name="Noise">The size of their increments.</param>
    /// <param name="Drift">Their drift, unless that depends on the strip.</param>
    private readonly record struct OwnGroup(int Number, int First, int End, float Noise, Drift<float> Drift);
}
