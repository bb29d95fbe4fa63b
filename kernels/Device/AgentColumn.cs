using ILGPU;
using Levels = GpuOpinion.Kernels.LevelRule<GpuOpinion.Kernels.Scalar, float, int>;
using Rule = GpuOpinion.Kernels.AgentRule<GpuOpinion.Kernels.Scalar, float, int>;
using Shifts = GpuOpinion.Kernels.DensityShift<GpuOpinion.Kernels.Scalar, float, int>;

namespace GpuOpinion.Kernels;

/// <summary>The agents that one block serves, as one thread moves them through one step.</summary>
internal struct AgentColumn<TIncrements, TGuidance, TPropensity, TReduction> : IIncrementTaker<float, int>
    where TIncrements : struct, IIncrements
    where TGuidance : struct, IGuidance
    where TPropensity : struct, IPropensity
    where TReduction : struct, IReduction
{
    /// <summary>The new opinions with their offsets, added up so that they wrap.</summary>
    public int Sum;

    // Only what is needed: ILGPU's time to compile grows with the size of a struct that changes.
    private readonly float delta;
    private readonly float noise;
    private readonly int choiceLimit;
    private readonly float spacing;
    private readonly float perSpacing;
    private readonly float placeOfZero;
    private readonly ArrayView<float> levels;
    private readonly Drift<float> drift;
    private readonly ArrayView<float> shifts;
    private readonly ArrayView<float> shiftSlopes;

    /// <summary>The push of the level that this thread's lane number names. The others fetch it by a shuffle.</summary>
    private readonly float lanePush;

    private bool isCentral;
    private ArrayView<float> evenRows;
    private ArrayView<float> oddRows;

    public AgentColumn(in ThreadGroupRun<TReduction> run, in KernelPlan plan, in Drift<float> drift, float laneLevel)
    {
        delta = plan.Agents.Delta;
        noise = plan.Agents.Noise;
        choiceLimit = plan.Agents.ChoiceLimit << (TIncrements.IsLevelled ? DiscreteIncrements.ChoiceShift : 0);
        spacing = plan.Nodes.Spacing;
        perSpacing = plan.Nodes.PerSpacing;
        placeOfZero = plan.Nodes.PlaceOfZero;
        levels = run.TableFrom(plan.LevelsAt);
        this.drift = drift;
        shifts = run.StateFrom(plan.Nodes.ShiftAt);
        shiftSlopes = run.StateFrom(plan.Nodes.ShiftSlopeAt);
        if (TIncrements.IsLevelled && TReduction.Shuffles)
        {
            lanePush = Levels.Push(drift.Offset, noise, laneLevel);
        }
    }

    /// <summary>Turns to a column. Its even rows lie further on by the swap, and its odd ones as much sooner.</summary>
    public void Begin(ArrayView<float> opinions, int first, int swap)
    {
        Sum = 0;
        if (TIncrements.Columns < WarpReduction.Lanes)
        {
            evenRows = opinions.SubView(first + swap);
            oddRows = opinions.SubView(first + TIncrements.Columns - swap);
        }
        else
        {
            evenRows = opinions.SubView(first);
        }
    }

    /// <summary>Moves at least the first rows, and returns how many it moved.</summary>
    public int Move(in Words<int> bits, int count, int central)
    {
        if (!TGuidance.IsGuided)
        {
            return TIncrements.Deal<Scalar, float, int, AgentColumn<TIncrements, TGuidance, TPropensity, TReduction>>(
                in bits, 0, count, ref this);
        }

        // Each scheme gets code of its own, which spares every agent a branch.
        return central != 0
            ? MoveGuided(in bits, count, central: true)
            : MoveGuided(in bits, count, central: false);
    }

    public void Take(int row, float z, int choice)
    {
        ArrayView<float> rows = (row & 1) == 0 ? evenRows : oddRows;
        ref float opinion = ref rows[(row & -2) * TIncrements.Columns];
        float w = opinion;
        float a = TPropensity.Of<Scalar, float, int>(w, delta);
        w = TGuidance.IsGuided
            ? Rule.Guided(w, a, in drift, noise, z, choice, choiceLimit, Shift(w))
            : Rule.Unguided(w, a, in drift, noise, z);
        Keep(ref opinion, w);
    }

    public void TakeLevel(int row, int bits)
    {
        // A shuffle looks at the lowest five bits, and the pushes repeat every eight lanes.
        float push = TReduction.Shuffles ? Exact.FromLane(lanePush, bits) : OwnPush(bits);
        ref float opinion = ref evenRows[row * TIncrements.Columns];
        float w = opinion;
        float a = TPropensity.Of<Scalar, float, int>(w, delta);
        if (TGuidance.IsGuided)
        {
            w = Levels.Guided(w, a, in drift, push, bits, choiceLimit, Shift(w));
        }
        else
        {
            w = Levels.Unguided(w, a, drift.Slope, push);
            w = TPropensity.IsPolynomial ? w : Scalar.Clip(w, 1f);
        }

        Keep(ref opinion, w);
    }

    private int MoveGuided(in Words<int> bits, int count, bool central)
    {
        isCentral = central;
        return TIncrements.DealGuided<Scalar, float, int, AgentColumn<TIncrements, TGuidance, TPropensity, TReduction>>(
            in bits, count, ref this);
    }

    private readonly float OwnPush(int bits) =>
        Levels.Push(drift.Offset, noise, Exact.ReadOnly(ref levels[bits & (DiscreteIncrements.Levels - 1)]));

    private readonly float Shift(float w)
    {
        float place = Shifts.Place(w, perSpacing, placeOfZero);
        int node = Scalar.Truncate(place);
        return isCentral ? Shifts.Between(place, shifts[node], shiftSlopes[node], spacing) : shifts[node];
    }

    private void Keep(ref float opinion, float w)
    {
        opinion = w;
        Sum = Exact.AddWrapping(Sum, FixedPoint.OffsetOpinion<Scalar, float, int>(w));
    }
}
