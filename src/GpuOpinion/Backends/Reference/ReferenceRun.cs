using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>What every population shares in double precision: the time loop. It holds one run at a time.</summary>
internal abstract class ReferenceRun(Plan plan) : IRunner
{
    private readonly ReferencePolls polls = new(plan);

    public int Capacity => 1;

    protected Scenario Scenario => plan.Scenario;

    protected int Run { get; private set; }

    /// <summary>The agents' opinions; empty if there are none.</summary>
    protected abstract double[] Opinions { get; }

    /// <summary>The values on the grid; empty if there is none.</summary>
    protected abstract double[] Values { get; }

    private double[][] State => [polls.Gaps, Values, Opinions];

    public void Begin(int firstRun, int count) => Run = firstRun;

    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0)
        {
            Start();
        }

        for (int m = fromStep; m < toStep; m++)
        {
            polls.Take(m, Poll);
            if (m < plan.Steps)
            {
                Step(m, polls.Bias(m));
            }
        }
    }

    public void ReadOutcomes(Span<double> rows)
    {
        Vote(rows);
        polls.Gaps.CopyTo(rows[plan.Columns.Polls]);
    }

    public void ReadOpinions(int firstAgent, Span<double> opinions) =>
        Opinions.AsSpan(firstAgent, opinions.Length).CopyTo(opinions);

    public abstract double[] ReadDensity();

    public void Save(int slot, Stream stream) => Array.ForEach(State, values => stream.WriteRaw<double>(values));

    public void Load(int slot, Stream stream) => Array.ForEach(State, values => stream.ReadRaw<double>(values));

    public void Dispose()
    {
    }

    protected abstract void Start();

    /// <summary>The gap of poll i, now.</summary>
    protected abstract double Poll(int i);

    protected abstract void Step(int m, Bias bias);

    /// <summary>Writes the columns of the vote into a row of outcomes.</summary>
    protected abstract void Vote(Span<double> row);
}
