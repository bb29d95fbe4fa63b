using GpuOpinion.Planning;
using GpuOpinion.Starts;

namespace GpuOpinion.Backends.Reference;

/// <summary>What every population shares in double precision: the time loop. It holds one run at a time.</summary>
internal abstract class ReferenceRun(Plan plan) : IRunner
{
    private readonly ReferencePolls polls = new(plan);
    private readonly double[] course = new double[plan.WatchedSteps.Count];
    private readonly Dictionary<int, int> instants =
        plan.WatchedSteps.Index().ToDictionary(at => at.Item, at => at.Index);

    public int Capacity => 1;

    protected Scenario Scenario => plan.Scenario;

    protected int Run { get; private set; }

    /// <summary>The agents' opinions; empty if there are none.</summary>
    protected abstract double[] Opinions { get; }

    /// <summary>The values on the grid; empty if there is none.</summary>
    protected abstract double[] Values { get; }

    private double[][] State => [polls.Gaps, Values, Opinions, course, plan.Polls.AreDistorted ? polls.TrueGaps : []];

    public void Begin(int firstRun, int count) => Run = firstRun;

    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0)
        {
            StartDistribution[] starts = plan.Starts(Run, draw => ReferenceNoise.Of(plan, draw));
            foreach (GroupPlan group in plan.Society.Groups)
            {
                Start(group, starts[group.Number]);
            }
        }

        for (int m = fromStep; m < toStep; m++)
        {
            for (int i = 0; i < plan.Polls.Count; i++)
            {
                if (plan.Polls.Steps[i] == m)
                {
                    polls.Take(Run, i, Poll(i), Decided());
                }
            }

            if (instants.TryGetValue(m, out int instant))
            {
                course[instant] = Lead();
            }

            if (m < plan.Steps)
            {
                Step(m, polls.Bias(m) with { Push = ReferencePushes.At(plan, Run, m) });
            }
        }
    }

    public void ReadOutcomes(Span<double> rows, int inBatch)
    {
        Vote(rows);
        plan.Columns.CountSeats(rows);
        polls.Gaps.CopyTo(rows[plan.Columns.Polls]);
        plan.Complete(Run, course, rows);
        if (Scenario.KeepsTruePolls)
        {
            polls.TrueGaps.CopyTo(rows[plan.Columns.TruePolls]);
        }
    }

    public void ReadOpinions(int firstAgent, Span<double> opinions) =>
        Opinions.AsSpan(firstAgent, opinions.Length).CopyTo(opinions);

    public abstract double[] ReadDensity();

    public void Save(int inBatch, Stream stream) => Array.ForEach(State, values => stream.WriteRaw<double>(values));

    public void Load(int inBatch, Stream stream) => Array.ForEach(State, values => stream.ReadRaw<double>(values));

    public void Dispose()
    {
    }

    /// <summary>An agent after a step's drift and noise. Without damping, the walls reflect.</summary>
    protected double Moved(double x, GroupPlan group, double drift, double noise)
    {
        x += group.Openness * (plan.DriftPropensity(x) * drift + plan.NoisePropensity(x) * noise);
        double wall = Math.Clamp(x, -1, 1);
        return Scenario.Damping == Damping.None ? Math.Clamp(2 * wall - x, -1, 1) : wall;
    }

    protected abstract void Start(GroupPlan group, StartDistribution start);

    /// <summary>The gap of poll i, now.</summary>
    protected abstract double Poll(int i);

    /// <summary>The share beyond the undecided band, now.</summary>
    protected abstract double Decided();

    /// <summary>The share above 0 less that below, now.</summary>
    protected abstract double Lead();

    protected abstract void Step(int m, Influence felt);

    /// <summary>Writes the columns of the vote into a row of outcomes.</summary>
    protected abstract void Vote(Span<double> row);
}
