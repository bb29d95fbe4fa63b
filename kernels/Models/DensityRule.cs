namespace GpuOpinion.Kernels;

/// <summary>
/// The Fokker–Planck density beside the agents, with its nodes spread over a team. Velocities are in cells per step.
/// Every formula is mirror-symmetric to the last bit: the symmetric state is unstable, and rounding must not be what breaks it.
/// </summary>
internal static class DensityRule<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Below this the density is empty, and nothing is divided by it.</summary>
    private const float Empty = 1e-12f;

    [MethodImpl(AggressiveInlining)]
    public static void Start<TTeam>(in TTeam team, in GridPlan grid)
        where TTeam : struct, ITeam<F, I>
    {
        for (int j = team.First; j < grid.Count; j += team.Stride)
        {
            team.Store(grid.At(StateRow.Density) + j, team.Constants(grid.At(NodeRow.Start) + j));
        }
    }

    /// <summary>The density against a row of weights, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Integrate<TTeam>(in TTeam team, in GridPlan grid, NodeRow weights)
        where TTeam : struct, ITeam<F, I>
    {
        I sum = L.Splat(0);
        for (int j = team.First; j < grid.Count; j += team.Stride)
        {
            sum = L.Add(sum, L.Truncate(L.Mul(team.Load(grid.At(StateRow.Density) + j), team.Constants(grid.At(weights) + j))));
        }

        return team.Sum(sum);
    }

    /// <summary>Leaves the agents their shifts for this step, moves the density one step on, and returns its new mean.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float Step<TTeam>(in TTeam team, in KernelPlan plan, in Drift<float> bias, float mean)
        where TTeam : struct, ITeam<F, I>
    {
        float slope = Exact.Sub(bias.Slope, plan.Compromise);
        float subSteps = SubSteps(in team, in plan.Grid, Exact.Fma(plan.Compromise, mean, bias.Offset), slope);
        F part = L.Splat(Exact.Div(1f, subSteps));
        for (int sub = 0; sub < (int)subSteps; sub++)
        {
            var drift = new Drift<F>(L.Splat(Exact.Fma(plan.Compromise, mean, bias.Offset)), L.Splat(slope));
            bool guide = (sub == 0) & (plan.Grid.Guides != 0);
            if (plan.Grid.Central != 0)
            {
                CentralFluxes(in team, in plan.Grid, in drift, part, guide);
            }
            else
            {
                UpwindFluxes(in team, in plan.Grid, in drift, part, guide);
            }

            team.Sync();
            mean = ToShare(ApplyFluxes(in team, in plan.Grid));
        }

        return mean;
    }

    [MethodImpl(AggressiveInlining)]
    public static float ToShare(int sum) => Exact.Mul(sum, 1f / FixedPoint.ShareUnit);

    /// <summary>⌈Δt·(2μ/Δw² + max|K|/Δw)⌉. The maximum is only searched for when a bound on it could change the count.</summary>
    [MethodImpl(AggressiveInlining)]
    private static float SubSteps<TTeam>(in TTeam team, in GridPlan grid, float offset, float slope)
        where TTeam : struct, ITeam<F, I>
    {
        const float roundingRoom = 1.0001f;
        float fewest = Elementary<Scalar, float, int>.CountUp(grid.DiffusionNumber);
        float bound = Exact.Mul(Exact.Fma(Math.Abs(slope), grid.LargestLever, Math.Abs(offset)), grid.PerSpacing);
        if (Exact.Fma(bound, roundingRoom, grid.DiffusionNumber) <= fewest)
        {
            return fewest;
        }

        var drift = new Drift<F>(L.Splat(offset), L.Splat(slope));
        F fastest = L.Splat(0f);
        for (int j = team.First; j < grid.Count; j += team.Stride)
        {
            fastest = L.Max(fastest, L.Abs(NodeDrift(in team, in grid, in drift, j)));
        }

        return Elementary<Scalar, float, int>.CountUp(Exact.Add(team.Largest(fastest), grid.DiffusionNumber));
    }

    [MethodImpl(AggressiveInlining)]
    private static F NodeDrift<TTeam>(in TTeam team, in GridPlan grid, in Drift<F> drift, int j)
        where TTeam : struct, ITeam<F, I> =>
        L.Mul(team.Constants(grid.At(NodeRow.Speed) + j), L.Fma(drift.Slope, team.Constants(grid.At(NodeRow.Position) + j), drift.Offset));

    [MethodImpl(AggressiveInlining)]
    private static void UpwindFluxes<TTeam>(in TTeam team, in GridPlan grid, in Drift<F> drift, F part, bool guide)
        where TTeam : struct, ITeam<F, I>
    {
        for (int j = team.First; j < grid.Count; j += team.Stride)
        {
            int at = grid.At(StateRow.Density) + j;
            F f = team.Load(at);
            F logSlope = Over(L.Mul(L.Sub(team.Load(at + 1), team.Load(at - 1)), L.Splat(0.5f)), f);
            F diffusion = L.Fma(team.Constants(grid.At(NodeRow.Diffusion) + j), logSlope, team.Constants(grid.At(NodeRow.DiffusionSlope) + j));
            F courant = L.Clip(L.Mul(L.Sub(NodeDrift(in team, in grid, in drift, j), diffusion), part), 1f);
            team.Store(grid.At(StateRow.Flux) + j, L.Mul(courant, f));
            if (guide)
            {
                team.Store(grid.At(StateRow.Shift) + j, L.Mul(L.Clip(diffusion, 1f), L.Splat(-grid.Spacing)));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void CentralFluxes<TTeam>(in TTeam team, in GridPlan grid, in Drift<F> drift, F part, bool guide)
        where TTeam : struct, ITeam<F, I>
    {
        for (int j = team.First; j < grid.Count; j += team.Stride)
        {
            int at = grid.At(StateRow.Density) + j, row = grid.At(NodeRow.Diffusion) + j;
            F f = team.Load(at), next = team.Load(at + 1), diffusion = team.Constants(row), nextDiffusion = team.Constants(row + 1);
            (F rightward, F leftward) = CentralFace.Rates<L, F, I>(
                in drift, team.Constants(grid.At(NodeRow.FacePosition) + j), team.Constants(grid.At(NodeRow.FaceSpeed) + j), diffusion, nextDiffusion);
            team.Store(grid.At(StateRow.Flux) + j, L.Mul(L.Sub(L.Mul(rightward, f), L.Mul(leftward, next)), part));
            if (guide)
            {
                // An end node lies on its outer face, where the shift is 0, and its cell is half as wide.
                F left = FaceShift(team.Load(at - 1), team.Constants(row - 1), f, diffusion, grid.Spacing);
                F right = FaceShift(f, diffusion, next, nextDiffusion, grid.Spacing);
                F thinness = team.Constants(grid.At(NodeRow.Thinness) + j);
                team.Store(grid.At(StateRow.Shift) + j, L.Mul(L.Add(left, right), L.Fma(thinness, L.Splat(-0.5f), L.Splat(1f))));
                team.Store(grid.At(StateRow.ShiftSlope) + j, L.Mul(L.Sub(right, left), thinness));
            }
        }
    }

    /// <summary>−DΔt on the face between two nodes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static F FaceShift(F left, F leftDiffusion, F right, F rightDiffusion, float spacing) => L.Mul(
        Over(L.Sub(L.Mul(leftDiffusion, left), L.Mul(rightDiffusion, right)), L.Mul(L.Add(left, right), L.Splat(0.5f))), L.Splat(spacing));

    [MethodImpl(AggressiveInlining)]
    private static F Over(F value, F density) => L.IfLess(L.Splat(Empty), density, L.Div(value, L.Max(density, L.Splat(Empty))), L.Splat(0f));

    /// <summary>Returns the new mean in fixed point.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int ApplyFluxes<TTeam>(in TTeam team, in GridPlan grid)
        where TTeam : struct, ITeam<F, I>
    {
        I moment = L.Splat(0);
        for (int j = team.First; j < grid.Count; j += team.Stride)
        {
            int at = grid.At(StateRow.Flux) + j;
            F left = team.Load(at - 1), right = team.Load(at);
            if (grid.Central == 0)
            {
                F zero = L.Splat(0f);
                left = L.Add(L.Max(left, zero), L.Min(right, zero));
                right = L.Add(L.Max(right, zero), L.Min(team.Load(at + 1), zero));
            }

            F f = L.Fma(L.Sub(left, right), team.Constants(grid.At(NodeRow.Thinness) + j), team.Load(grid.At(StateRow.Density) + j));
            team.Store(grid.At(StateRow.Density) + j, f);
            moment = L.Add(moment, L.Truncate(L.Mul(f, team.Constants(grid.At(NodeRow.Moment) + j))));
        }

        return team.Sum(moment);
    }
}
