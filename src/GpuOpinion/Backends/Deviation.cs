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

    /// <summary>How many times as far as a gap the logarithm of a weight can move, with polls of a thousand.</summary>
    private const double WeightPerGap = 1000;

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
        double oneVoter = plan.VotesOf(plan.Society.Groups.Min(group => group.Size))?.Step ?? 0;
        var worst = new Deviation(true, 0, 0, 0);
        for (int first = 0; first < runs; first += tested.Capacity)
        {
            int count = Math.Min(tested.Capacity, runs - first);
            End found = End.Of(tested, plan, first, count);
            for (int inBatch = 0; inBatch < count; inBatch++)
            {
                End expected = End.Of(trusted, plan, first + inBatch, 1);
                double[] outcomes = Gaps(found.Outcomes[(inBatch * width)..][..width], expected.Outcomes, width);
                double[] opinions = inBatch == 0 ? Gaps(found.Opinions, expected.Opinions, plan.SimulatedAgents) : [];
                double[] density = inBatch == 0 ? Gaps(found.Density, expected.Density, plan.GridValues) : [];
                double strays = opinions.Select(gap => gap > Rounding ? 1.0 : 0).DefaultIfEmpty().Average();
                worst = new Deviation(
                    worst.Identical && outcomes.Concat(opinions).Concat(density).All(gap => gap == 0),
                    Math.Max(worst.Strays, strays),
                    Math.Max(worst.Density, density.Sum() * (plan.Grid?.Spacing ?? 1)),
                    Math.Max(worst.Outcome, outcomes.Max() - oneVoter));
            }
        }

        return worst;
    }

    /// <summary>
    /// Against the cpu back end, only OpenCL may differ at all: a device may flush subnormal numbers, or have a loose
    /// fused multiply-add.
    /// </summary>
    public bool IsAcceptableFor(Backend backend) =>
        Identical || (backend is Backend.OpenCL or Backend.Reference && IsRounding);

    public override string ToString() => Identical ? "the same bits"
        : this == default ? Invariant($"opinions off by less than {Rounding:0e0}")
        : Invariant($"{100 * Strays:0.##}% of agents off by over {Rounding:0e0}, density by {Density:G2}, ")
            + Invariant($"outcomes by {Outcome:G2}");

    /// <summary>Of two rows that should each have so many values. One that is missing is infinitely far off.</summary>
    private static double[] Gaps(double[] a, double[] b, int length)
    {
        static double Gap(double x, double y) => double.IsNaN(x - y) ? double.PositiveInfinity : Math.Abs(x - y);
        return a.Length == length && b.Length == length ? [.. a.Zip(b, Gap)] : [double.PositiveInfinity];
    }

    /// <summary>A batch's outcomes, and its first run's state. What a runner leaves out stays a NaN.</summary>
    private sealed record End(double[] Outcomes, double[] Opinions, double[] Density)
    {
        public static End Of(IRunner runner, Plan plan, int first, int count)
        {
            double[] outcomes = [.. Enumerable.Repeat(double.NaN, count * plan.Columns.Count)];
            double[] opinions = [.. Enumerable.Repeat(double.NaN, plan.SimulatedAgents)];
            runner.Begin(first, count);
            runner.Advance(0, plan.End / 2);
            runner.Advance(plan.End / 2, plan.End);
            runner.ReadOutcomes(outcomes);
            for (int at = plan.Columns.Weight ?? outcomes.Length; at < outcomes.Length; at += plan.Columns.Count)
            {
                outcomes[at] = Math.Log(outcomes[at]) / WeightPerGap;
            }

            runner.ReadOpinions(0, opinions);
            return new(outcomes, opinions, runner.ReadDensity());
        }
    }
}
