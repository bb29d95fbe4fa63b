using ILGPU;
using Rule = GpuOpinion.Kernels.NodeRule<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>
/// The density that guides a thread group's agents. If it has few nodes, the first warp keeps them in registers, two
/// neighbours in each lane, and hands their values round by shuffles. Any other is stepped where it lies in the state.
/// </summary>
internal struct WarpDensity<TGuidance, TReduction>
    : IDensity<ThreadGroupRun<TReduction>>, INodes<ThreadGroupRun<TReduction>>
    where TGuidance : struct, IGuidance
    where TReduction : struct, IReduction
{
    /// <summary>
    /// The last lane's nodes must be empty: shuffles wrap round, so they are the ghosts at both ends.
    /// </summary>
    private const int MostNodes = 2 * (WarpReduction.Lanes - 1);

    private readonly int isFirstWarp;
    private readonly Node<float> leftNode;
    private readonly Node<float> rightNode;
    private float left;
    private float right;

    public WarpDensity(in ThreadGroupRun<TReduction> run, in NodeConstants nodes)
    {
        if (Holds(in nodes))
        {
            // Lanes beyond the density all take the first of the empty entries that end each row.
            int leftAt = Math.Min(Own, nodes.Count);
            int rightAt = Math.Min(Own + 1, nodes.Count);
            isFirstWarp = WarpReduction.OfLeader(Group.IdxX) == 0 ? 1 : 0;
            leftNode = Node<float>.At<int, ThreadGroupRun<TReduction>>(in run, in nodes, leftAt);
            rightNode = Node<float>.At<int, ThreadGroupRun<TReduction>>(in run, in nodes, rightAt);
            left = run.Load(nodes.DensityAt + leftAt);
            right = run.Load(nodes.DensityAt + rightAt);
        }
    }

    /// <summary>The number of this thread's left node.</summary>
    private static int Own => 2 * Group.IdxX;

    public float Step(in ThreadGroupRun<TReduction> run, in KernelPlan plan, in Drift<float> felt, float mean)
    {
        if (!Holds(in plan.Nodes))
        {
            var spread = default(Density<Scalar, float, int, ThreadGroupRun<TReduction>>);
            return spread.Step(in run, in plan, in felt, mean);
        }

        if (isFirstWarp != 0)
        {
            mean = DensityStep.Take(in run, ref this, in plan, in felt, mean);
            Store(in run, in plan.Nodes, plan.Nodes.DensityAt, left, right);
        }

        // The row of fluxes is not in use, so the other warps find the mean there.
        run.Publish(plan.Nodes.FluxAt, mean);
        return run.Read(plan.Nodes.FluxAt);
    }

    public readonly float Fastest(in ThreadGroupRun<TReduction> run, in NodeConstants nodes, in Drift<float> pull)
    {
        float fastest = 0f;
        for (int j = Group.IdxX; j < nodes.Count; j += WarpReduction.Lanes)
        {
            float speed = Density<Scalar, float, int, ThreadGroupRun<TReduction>>.Speed(in run, in nodes, j, in pull);
            fastest = Math.Max(fastest, speed);
        }

        return Scalar.FromBits(WarpReduction.LargestOfWarp(Scalar.AsBits(fastest)));
    }

    /// <summary>Each scheme gets code of its own.</summary>
    public int SubStep(
        in ThreadGroupRun<TReduction> run, in NodeConstants nodes, in Drift<float> pull, float part, bool guide)
    {
        (Around<float> atLeft, Around<float> atRight) = Neighbours(left, right);
        if (nodes.Central == 0)
        {
            float leftDiffusion = Rule.Diffusion(in leftNode, in atLeft);
            float rightDiffusion = Rule.Diffusion(in rightNode, in atRight);
            if (guide)
            {
                float leftShift = Rule.UpwindShift(leftDiffusion, nodes.Spacing);
                Store(in run, in nodes, nodes.ShiftAt, leftShift, Rule.UpwindShift(rightDiffusion, nodes.Spacing));
            }

            float leftFlux = Rule.UpwindFlux(in leftNode, left, leftDiffusion, in pull, part);
            Apply(leftFlux, Rule.UpwindFlux(in rightNode, right, rightDiffusion, in pull, part), isCentral: false);
        }
        else
        {
            if (guide)
            {
                Rule.CentralShift(in leftNode, in atLeft, nodes.Spacing, out float leftShift, out float leftSlope);
                Rule.CentralShift(in rightNode, in atRight, nodes.Spacing, out float rightShift, out float rightSlope);
                Store(in run, in nodes, nodes.ShiftAt, leftShift, rightShift);
                Store(in run, in nodes, nodes.ShiftSlopeAt, leftSlope, rightSlope);
            }

            float leftFlux = Rule.CentralFlux(in leftNode, left, right, in pull, part);
            Apply(leftFlux, Rule.CentralFlux(in rightNode, right, atRight.After, in pull, part), isCentral: true);
        }

        return Exact.WarpSum(Rule.Weighed(left, leftNode.Moment) + Rule.Weighed(right, rightNode.Moment));
    }

    private static bool Holds(in NodeConstants nodes) =>
        TGuidance.IsGuided && TReduction.Shuffles && nodes.Count <= MostNodes;

    private static (Around<float> AtLeft, Around<float> AtRight) Neighbours(float ofLeft, float ofRight)
    {
        float before = Exact.FromLane(ofRight, Group.IdxX + WarpReduction.Lanes - 1);
        float after = Exact.FromLane(ofLeft, Group.IdxX + 1);
        return (new(before, ofLeft, ofRight), new(ofLeft, ofRight, after));
    }

    /// <summary>Writes this lane's two entries of a row of the state.</summary>
    private static void Store(
        in ThreadGroupRun<TReduction> run, in NodeConstants nodes, int rowAt, float ofLeft, float ofRight)
    {
        if (Own < nodes.Count)
        {
            ArrayView<float> own = run.StateFrom(rowAt + Own);
            own[0] = ofLeft;
            own[1] = ofRight;
        }
    }

    private void Apply(float leftFlux, float rightFlux, bool isCentral)
    {
        (Around<float> atLeft, Around<float> atRight) = Neighbours(leftFlux, rightFlux);
        left = Rule.Moved(in leftNode, left, in atLeft, isCentral);
        right = Rule.Moved(in rightNode, right, in atRight, isCentral);
    }
}
