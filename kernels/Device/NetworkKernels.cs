using Bounded = GpuOpinion.Kernels.TieSums<GpuOpinion.Kernels.Scalar, float, int, GpuOpinion.Kernels.BoundedTies>;
using Equal = GpuOpinion.Kernels.TieSums<GpuOpinion.Kernels.Scalar, float, int, GpuOpinion.Kernels.EqualTies>;
using Squared = GpuOpinion.Kernels.TieSums<GpuOpinion.Kernels.Scalar, float, int, GpuOpinion.Kernels.SquaredTies>;
using Weighted = GpuOpinion.Kernels.TieSums<GpuOpinion.Kernels.Scalar, float, int, GpuOpinion.Kernels.WeightedTies>;

namespace GpuOpinion.Kernels;

/// <summary>
/// Runs on a network, spread over the whole device as tasks × runs. The ends of launches are the only barriers: a step
/// is <see cref="Count"/> if anything needs a census, <see cref="Prepare"/>, <see cref="SumPieces"/> if there are hubs,
/// and <see cref="Move"/>. At the vote the last two leave each agent's disagreement in place of its next opinion.
/// </summary>
internal static class NetworkKernels
{
    /// <summary>A task is an agent. A run that comes from a checkpoint needs only its anchors.</summary>
    public static void Start(Buffers buffers, KernelPlan plan, Launch launch)
    {
        var thread = new NetworkThread(in buffers, in plan, in launch);
        if (thread.Task < plan.Network.Count)
        {
            float w =
                NetworkRule<Scalar, float, int>.Start(in thread, in plan, in launch.Keys, thread.Task, thread.Number);
            if (launch.FromStep == 0)
            {
                thread.SetOpinion(thread.Task, w);
            }

            if (plan.Network.IsAnchored != 0)
            {
                thread.SetAnchor(thread.Task, w);
            }
        }
    }

    /// <summary>A task is a stretch of agents.</summary>
    public static void Count(Buffers buffers, KernelPlan plan, Launch launch)
    {
        var thread = new NetworkThread(in buffers, in plan, in launch);
        int from = thread.Task * NetworkConstants.Stretch;
        if (from < plan.Network.Count)
        {
            int to = Math.Min(plan.Network.Count, from + NetworkConstants.Stretch);
            thread.AddToCensus(NetworkRule<Scalar, float, int>.Census(in thread, plan.Polls.Undecided, from, to));
        }
    }

    /// <summary>Each run has one task: its polls, its news and its groups' drifts.</summary>
    public static void Prepare(Buffers buffers, KernelPlan plan, Launch launch)
    {
        var thread = new NetworkThread(in buffers, in plan, in launch);
        if (thread.Task == 0)
        {
            NetworkPopulation<Scalar, float, int, NetworkThread, NetworkThread>.Advance(
                in thread, thread, in plan, launch.FromStep, launch.ToStep);
            thread.ClearCensus();
        }
    }

    /// <summary>A task is a piece of a hub's ties, so that no thread has to take them all.</summary>
    public static void SumPieces(Buffers buffers, KernelPlan plan, Launch launch)
    {
        var thread = new NetworkThread(in buffers, in plan, in launch);
        if (thread.Task < plan.Network.Pieces)
        {
            int agent = thread.Word(plan.Network.PiecesAt + 2 * thread.Task);
            int from = thread.Word(plan.Network.PiecesAt + 2 * thread.Task + 1);
            int to = Math.Min(from + NetworkConstants.Piece, thread.Word((agent + 1) * NetworkConstants.Entries));
            Heard<float> heard =
                OfPiece(in thread, in plan, launch.FromStep == plan.Steps, thread.Opinion(agent), from, to);
            thread.SetPieceSum(2 * thread.Task, heard.Gaps);
            if (plan.Society.IsBounded != 0)
            {
                thread.SetPieceSum(2 * thread.Task + 1, heard.Weights);
            }
        }
    }

    /// <summary>A task is the agents that one block of random bits serves.</summary>
    public static void Move<TIncrements>(Buffers buffers, KernelPlan plan, Launch launch)
        where TIncrements : struct, IIncrements
    {
        var thread = new NetworkThread(in buffers, in plan, in launch);
        bool isVote = launch.FromStep == plan.Steps;
        CounterPrefix<int> prefix =
            Philox<Scalar, float, int>.Prefix(plan.Seed, Counter.NetworkStep(thread.Task, launch.FromStep));
        Words<int> bits = Philox<Scalar, float, int>.Blocks(in launch.Keys, in prefix, thread.Number);
        int first = thread.Task * TIncrements.Rows;
        int rows = Math.Min(TIncrements.Rows, plan.Network.Count - first);
        for (int top = 0; top < rows; top += TIncrements.HandRows)
        {
            Hand hand = TIncrements.HandAt(in bits, top);
            int end = Math.Min(rows, top + TIncrements.HandRows);
            for (int row = top; row < end; row++)
            {
                int agent = first + row;
                float w = thread.Opinion(agent);
                float pull = Pull(in thread, in plan, isVote, agent, w);
                float z = TIncrements.Top(hand.Without(row - top), in thread, plan.LevelsAt);
                int group = thread.Word(agent * NetworkConstants.Entries + (int)ListenerEntry.Group);
                float anchor = plan.Network.IsAnchored != 0 ? thread.Anchor(agent) : 0f;
                Motion<float> motion = NetworkRule<Scalar, float, int>.MotionOf(in thread, in plan, group);
                float moved = NetworkRule<Scalar, float, int>.Move<TIncrements>(
                    in motion, Rules.Of(in plan), w, Propensity(w, plan.Agents.Delta), pull, anchor, z);
                thread.SetNext(agent, isVote ? pull : moved);
            }
        }
    }

    private static float Propensity(float w, float delta) =>
        delta == 1f ? LinearPropensity.Of<Scalar, float, int>(w, delta)
        : delta == 2f ? QuadraticPropensity.Of<Scalar, float, int>(w, delta)
        : PowerPropensity.Of<Scalar, float, int>(w, delta);

    private static Heard<float> OfPiece(
        in NetworkThread thread, in KernelPlan plan, bool isVote, float w, int from, int to) =>
        isVote ? Squared.OfPiece(in thread, in plan.Network, w, from, to)
        : plan.Society.IsBounded != 0 ? Bounded.OfPiece(in thread, in plan.Network, w, from, to)
        : plan.Network.WeightShift != 0 ? Weighted.OfPiece(in thread, in plan.Network, w, from, to)
        : Equal.OfPiece(in thread, in plan.Network, w, from, to);

    private static float Pull(in NetworkThread thread, in KernelPlan plan, bool isVote, int agent, float w)
    {
        int at = agent * NetworkConstants.Entries;
        (int from, int to) = (thread.Word(at), thread.Word(at + NetworkConstants.Entries));
        bool isHub = to - from > NetworkConstants.Piece;
        Heard<float> heard = OfPiece(in thread, in plan, isVote, w, from, isHub ? from : to);
        if (isHub)
        {
            int piece = thread.Word(plan.Network.FirstPiecesAt + agent);
            for (int tie = from; tie < to; tie += NetworkConstants.Piece, piece++)
            {
                float weights = plan.Society.IsBounded != 0 ? thread.PieceSum(2 * piece + 1) : 0f;
                heard = Bounded.Joined(heard, new(thread.PieceSum(2 * piece), weights));
            }
        }

        return isVote ? heard.Gaps
            : plan.Society.IsBounded != 0 ? Bounded.Pull(in thread, at, plan.Society.ByNeighbours, w, heard)
            : plan.Network.WeightShift != 0 ? Weighted.Pull(in thread, at, 0, w, heard)
            : Equal.Pull(in thread, at, 0, w, heard);
    }
}
