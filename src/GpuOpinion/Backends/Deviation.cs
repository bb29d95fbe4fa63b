using GpuOpinion.Planning;

namespace GpuOpinion.Backends;

/// <summary>How far two runners' paths have parted at the end of a few short runs.</summary>
/// <param name="Identical">Whether every opinion, density value and outcome is equal.</param>
/// <param name="Strays">
/// The largest share, in any run, of agents whose opinions differ by more than <see cref="Rounding"/>.
/// </param>
/// <param name="Density">The largest L¹ distance between the densities.</param>
/// <param name="Outcome">
/// The largest difference in a vote or poll, beyond what one agent on a threshold explains.
/// </param>
internal readonly record struct Deviation(bool Identical, double Strays, double Density, double Outcome)
{
    /// <summary>
    /// What rounding can add up to over some tens of steps. A step errs by about 10⁻⁷ (a unit in the last place, and
    /// 10⁻⁶ of a normal times √(2μΔt)); a wrong normal or drift moves an agent by 10⁻³ or more.
    /// </summary>
    public const double Rounding = 2e-5;

    /// <summary>
    /// Whether rounding explains it. A hybrid agent within rounding of a cell's edge takes the other cell's shift and
    /// strays for good: with cells of 0.04, about one in 10⁵ a step. A broken thread of a group of 256 gives 4·10⁻³.
    /// </summary>
    public bool IsRounding => Strays <= 3e-3 && Density <= Rounding && Outcome <= Rounding;

    /// <summary>
    /// Compares runs 0, 1, …: in batches on the first runner, and one by one on both for their full state.
    /// </summary>
    public static Deviation Between(IRunner tested, IRunner trusted, Plan plan, int runs)
    {
        int width = plan.Columns.Count;
        int agents = plan.SimulatedAgents;
        long smallestGroup = plan.Society.Groups.Min(group => group.Size);
        var worst = new Deviation(true, 0, 0, 0);
        for (int first = 0; first < runs; first += tested.Capacity)
        {
            int count = Math.Min(tested.Capacity, runs - first);
            (double[] outcomes, double[] opinions, double[] density) = Finish(tested, first, count);
            for (int slot = 0; slot < count; slot++)
            {
                (double[] Outcomes, double[] Opinions, double[] Density) expected = Finish(trusted, first + slot, 1);
                double[] outcomeGaps = Gaps(outcomes.AsSpan(slot * width, width).ToArray(), expected.Outcomes);
                double[] opinionGaps = slot == 0 ? Gaps(opinions, expected.Opinions) : [];
                double[] densityGaps = slot == 0 ? Gaps(density, expected.Density) : [];
                worst = new Deviation(
                    worst.Identical && outcomeGaps.Concat(opinionGaps).Concat(densityGaps).All(gap => gap == 0),
                    Math.Max(worst.Strays, opinionGaps.Count(gap => gap > Rounding) / Math.Max(1.0, agents)),
                    Math.Max(worst.Density, densityGaps.Sum() * (plan.Grid?.Spacing ?? 0)),
                    Math.Max(worst.Outcome, outcomeGaps.Max() - (agents > 0 ? 2.0 / smallestGroup : 0)));
            }
        }

        return worst;

        (double[], double[], double[]) Finish(IRunner runner, int first, int count)
        {
            double[] outcomes = new double[count * width];
            double[] opinions = new double[agents];
            runner.Begin(first, count);
            runner.Advance(0, plan.End / 2);
            runner.Advance(plan.End / 2, plan.End);
            runner.ReadOutcomes(outcomes);
            if (agents > 0)
            {
                runner.ReadOpinions(0, opinions);
            }

            return (outcomes, opinions, runner.ReadDensity());
        }
    }

    /// <summary>
    /// Against the cpu back end, only OpenCL may differ at all: a device may flush subnormal numbers, or have a loose
    /// fused multiply-add.
    /// </summary>
    public bool IsAcceptableFor(Backend backend) =>
        Identical || (backend is Backend.OpenCL or Backend.Reference && IsRounding);

    /// <summary>Whether the reference takes the same paths: its exact confidence windows are not the bins.</summary>
    public static bool ReferenceFollows(Plan plan) =>
        plan.Scenario.Confidence is null or 2 || plan.SimulatedAgents == 0;

    public override string ToString() => Identical ? "the same bits"
        : this == default ? Invariant($"opinions off by less than {Rounding:0e0}")
        : Invariant($"{100 * Strays:0.##}% of agents off by over {Rounding:0e0}, density by {Density:G2}, ")
            + Invariant($"outcomes by {Outcome:G2}");

    private static double[] Gaps(double[] a, double[] b) =>
        [.. a.Zip(b, (x, y) => double.IsNaN(x - y) ? double.PositiveInfinity : Math.Abs(x - y))];
}
