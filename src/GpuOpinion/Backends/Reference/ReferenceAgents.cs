using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Backends.Reference;

/// <summary>Agents, perhaps beside a density, written to be read beside docs/model.md.</summary>
internal sealed class ReferenceAgents(AgentPlan plan, ReferenceIncrements increments) : ReferenceRun(plan)
{
    private readonly double[] w = new double[plan.SimulatedAgents];
    private readonly ReferenceDensity? density = plan.Grid is null ? null : new ReferenceDensity(plan, plan.Grid);

    protected override double[] Opinions => w;

    protected override double[] Values => density?.Values ?? [];

    /// <summary>The share above a threshold, less that below its negative.</summary>
    public static double Gap(ReadOnlySpan<double> opinions, double threshold)
    {
        int lead = 0;
        foreach (double x in opinions)
        {
            lead += Math.Abs(x) > threshold ? Math.Sign(x) : 0;
        }

        return lead / (double)opinions.Length;
    }

    public override double[] ReadDensity() => [.. Values];

    protected override void Start(GroupPlan group, StartDistribution start)
    {
        density?.Start(start);
        for (int k = 0; k < w.Length; k++)
        {
            w[k] = start.Quantile(Scenario.Initial == Placement.Even
                ? k / (w.Length - 1.0)
                : ReferenceNoise.At(Scenario.Seed, Counter.AgentStart(Run), k).Uniform);
        }
    }

    protected override double Poll(int i) => Gap(w, Scenario.Undecided);

    protected override double Decided() => w.Count(x => Math.Abs(x) > Scenario.Undecided) / (double)w.Length;

    protected override double Lead() => Gap(w, 0);

    protected override void Step(int m, Influence felt)
    {
        Func<double, double> compromise = ReferenceMeanField.OfAgents(plan, w, density?.Mean ?? 0);
        for (int k = 0; k < w.Length; k++)
        {
            double drift = compromise(w[k]) + felt.At(w[k], Scenario.PollStrength);
            w[k] = Math.Clamp(w[k] + plan.Propensity(w[k]) * drift * plan.TimeStep + SelfThinking(k, m), -1, 1);
        }

        density?.Step(felt);
    }

    protected override void Vote(Span<double> row)
    {
        row[0] = Lead();
        if (plan.Columns.DensityVote is { } column)
        {
            row[column] = density!.Vote;
        }
    }

    /// <summary>S of agent k in step m.</summary>
    private double SelfThinking(int k, int m)
    {
        (int block, int row) = increments.Place(k, plan.IsGuided);
        var noise = ReferenceNoise.At(Scenario.Seed, Counter.AgentStep(Run, m), block);
        if (plan.IsGuided && increments.Choice(noise, row) >= Math.Round(plan.Theta * (1 << NoiseStream.ChoiceBits)))
        {
            return -Math.Clamp(density!.Diffusion(w[k]) * plan.TimeStep, -plan.Grid!.Spacing, plan.Grid.Spacing);
        }

        double z = increments.OfAgent(noise, row, plan.IsGuided);
        return plan.Propensity(w[k]) * Math.Sqrt(2 * Scenario.Mu * plan.TimeStep) * z;
    }

}
