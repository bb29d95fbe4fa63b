namespace GpuOpinion.Kernels;

/// <summary>
/// Shares on cells that carry the noise of N agents, with one run in each lane. Lanes exchange nothing.
/// </summary>
internal sealed class CellRule<L, F, I, TRuns> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TRuns : struct, IRunLanes<F, I>
{
    /// <summary>A run's start holds each cell's q⁰, and then each one's √(q⁰/N).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Start(in TRuns runs, in KernelPlan plan, int group)
    {
        CellConstants cells = plan.Cells;
        int at = cells.SharesOf(group);
        int startAt = group * plan.Society.StartLength;
        Real excess = Splat(0f);
        for (int j = 0; j < cells.Count; j++)
        {
            Real error = Splat(0f);
            if (plan.RandomStart != 0)
            {
                F z = RunDraws<L, F, I>.CellStart(in runs, in plan, group, j);
                error = (z * (Real)runs.Start(in plan, startAt + cells.Count + j)).Rounded;
            }

            runs.Store(at + j, error);
            excess -= error;
        }

        for (int j = 0; j < cells.Count; j++)
        {
            Real share = runs.Start(in plan, startAt + j);
            runs.Store(at + j, share + (runs.Read(at + j) + share * excess));
        }

        // The last face is closed, and looks into an empty cell.
        for (int j = cells.Count; j < cells.Stride; j++)
        {
            runs.Store(at + j, Splat(0f));
        }
    }

    /// <summary>The shares against a scaled weight for each cell, in <see cref="FixedPoint.ShareUnit"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static I Integrate(in TRuns runs, in KernelPlan plan, int group, CellEntry weight, float scale)
    {
        var cells = CellGroup.Of(in runs, in plan, group);
        I sum = L.Splat(0);
        for (int j = 0; j < plan.Cells.Count; j++)
        {
            Real share = runs.Read(cells.SharesAt + j);
            Real factor = Splat(Exact.Mul(runs.Field(cells.At(j), (int)weight), scale));
            sum = L.Add(sum, L.Truncate((share * factor).Rounded));
        }

        return sum;
    }

    /// <summary>A group's part of a poll's lead, with the noise of the cells that the undecided band cuts.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static I Poll(in TRuns runs, in KernelPlan plan, int group, float weight, int poll)
    {
        var cells = CellGroup.Of(in runs, in plan, group);
        I lead = Integrate(in runs, in plan, group, CellEntry.Poll, weight);
        for (int j = 0; j < plan.Cells.Count; j++)
        {
            float variance = Exact.Mul(runs.Field(cells.At(j), (int)CellEntry.PollVariance), weight);
            if (variance > 0f)
            {
                Real spread = Sqrt((Max(runs.Read(cells.SharesAt + j), Splat(0f)) * Splat(variance)).Rounded);
                F z = Normals<L, F, I>.OfRuns(plan.Seed, Counter.CellPoll(group, j, poll), runs.Number);
                lead = L.Add(lead, L.Truncate(((z * spread).Rounded * Splat(FixedPoint.ShareUnit)).Rounded));
            }
        }

        return lead;
    }

    /// <summary>The sub-steps that a group needs, not rounded: Δt·(2μ/d² + (α + |p·b₀ + push| + p·b₁)/d).</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Need(in TRuns runs, in KernelPlan plan, int group, in Drift<F> felt)
    {
        int at = plan.Society.At(group);
        Real speed = Abs(felt.Offset) - (felt.Slope - Splat(runs.Field(at, (int)CellGroupEntry.Speed)));
        return Splat(runs.Field(at, (int)CellGroupEntry.DiffusionNumber)) + speed * Splat(plan.Cells.PerSpacing);
    }

    /// <summary>One sub-step over a group's faces, which is this part of the step. Returns its new mean.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static I Cross<TIncrements, TFaces>(
        in TRuns runs, in KernelPlan plan, in RoundKeys<I> keys, in Crossing crossing, in Drift<F> drift, in Part part)
        where TIncrements : struct, IIncrements
        where TFaces : struct, IFaces
    {
        var sweep = new Sweep<TFaces>(in runs, in plan, crossing.Group, in drift, in part);
        runs.DealFaces<TIncrements, Sweep<TFaces>>(in plan, in keys, in crossing, ref sweep);
        return sweep.Moment;
    }

    /// <summary>Runs need different numbers of sub-steps; one that is done takes sub-steps of length 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Part PartOf(int sub, F subSteps, int most) =>
        new(L.IfLess(L.Splat((float)sub), subSteps, L.Div(L.Splat(1f), subSteps), L.Splat(0f)), IsWhole: most == 1);

    [MethodImpl(AggressiveInlining)]
    public static F Mean(I moment) => L.Mul(L.ToFloat(moment), L.Splat(1f / FixedPoint.ShareUnit));

    [MethodImpl(AggressiveInlining)]
    private static Real Entry(in TRuns runs, int cellAt, CellEntry entry) => Splat(runs.Field(cellAt, (int)entry));

    /// <summary>Each run's part of the step that a sub-step takes, and whether that is surely 1 for all.</summary>
    internal readonly record struct Part(F Length, bool IsWhole);

    /// <summary>A sub-step on its way through the faces. Crossing face j settles cell j.</summary>
    internal struct Sweep<TFaces> : IIncrementTaker<F, I>
        where TFaces : struct, IFaces
    {
        /// <summary>The mean of the cells settled so far, in <see cref="FixedPoint.ShareUnit"/>.</summary>
        public I Moment;

        private readonly TRuns runs;
        private readonly int sharesAt;
        private readonly int entriesAt;
        private readonly int levelsAt;
        private readonly int isBounded;
        private readonly int pullsAt;
        private readonly F offset;
        private readonly F slope;
        private readonly Part part;
        private readonly F perAgent;
        private readonly F least;
        private F left;

        /// <summary>The left share as it flows: no less than the least.</summary>
        private F flowing;

        private F inflow;

        /// <summary>Starts at the first face, for a sub-step that is this part of the step.</summary>
        [MethodImpl(AggressiveInlining)]
        public Sweep(in TRuns runs, in KernelPlan plan, int group, in Drift<F> drift, in Part part)
        {
            var cells = CellGroup.Of(in runs, in plan, group);
            this.runs = runs;
            this.part = part;
            isBounded = plan.Society.IsBounded;
            pullsAt = plan.Society.Cells.FacePullsAt + group * plan.Cells.Count;
            sharesAt = cells.SharesAt;
            entriesAt = cells.EntriesAt;
            levelsAt = plan.LevelsAt;
            offset = drift.Offset;
            slope = drift.Slope;
            perAgent = L.Splat(runs.Field(plan.Society.At(group), (int)CellGroupEntry.PerAgent));
            least = L.Splat(runs.LeastShare);
            left = runs.Read(sharesAt);
            flowing = L.Max(left, least);
            inflow = L.Splat(0f);
            Moment = L.Splat(0);
        }

        [MethodImpl(AggressiveInlining)]
        public void TakeLevel(int row, I bits) => Take(row, runs.Level(levelsAt, bits), default);

        /// <summary>Moves the share R − L + Z·√((R + L)/N) across a face.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Take(int row, F z, I choice)
        {
            int at = entriesAt + row * CellConstants.Entries;
            Real right = runs.Read(sharesAt + row + 1);
            Real pull = offset + slope * Entry(in runs, at, CellEntry.FacePosition);
            pull = !TFaces.ArePlain && isBounded != 0 ? pull + runs.Read(pullsAt + row) : pull;
            CentralFace<L, F, I>.Rates(
                (Entry(in runs, at, CellEntry.FaceSpeed) * pull).Rounded,
                Entry(in runs, at, CellEntry.LeftDiffusion),
                Entry(in runs, at, CellEntry.RightDiffusion),
                out Real r,
                out Real l);
            if (!part.IsWhole)
            {
                r = (r * part.Length).Rounded;
                l = (l * part.Length).Rounded;
            }

            r = (r * flowing).Rounded;
            flowing = Max(right, least);
            l = (l * flowing).Rounded;
            Real traffic = TFaces.ArePlain ? r + l : Max(r + l, Splat(0f));
            Real flow = r - l + z * Sqrt((traffic * perAgent).Rounded);
            Real share = left + (inflow - flow);
            runs.Store(sharesAt + row, share);
            Moment = L.Add(Moment, L.Truncate((share * Entry(in runs, at, CellEntry.Moment)).Rounded));
            inflow = flow;
            left = right;
        }
    }
}
