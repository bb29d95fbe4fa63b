using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The polls' bias b(w) = B0 − B1·w in one step.</summary>
internal readonly record struct Bias(double B0, double B1)
{
    public double At(double w) => B0 - (B1 * w);
}

/// <summary>What the three models share in double precision: the time loop and the polls. It holds one run at a time.</summary>
internal abstract class ReferenceRun(Plan plan) : IRunner
{
    private readonly double[] polls = new double[plan.PollSteps.Count];

    public int Capacity => 1;

    protected Plan Plan => plan;

    protected Scenario Scenario => plan.Scenario;

    protected int Run { get; private set; }

    /// <summary>The agents' opinions; empty if there are none.</summary>
    protected abstract double[] Opinions { get; }

    /// <summary>The values on the grid; empty if there is none.</summary>
    protected abstract double[] Grid { get; }

    public void Begin(int firstRun, int count) => Run = firstRun;

    public void Advance(int fromStep, int toStep)
    {
        if (fromStep == 0)
        {
            Start();
        }

        for (int m = fromStep; m < toStep; m++)
        {
            double b0 = 0, b1 = 0;
            for (int i = 0; i < polls.Length && plan.PollSteps[i] <= m; i++)
            {
                if (plan.PollSteps[i] == m)
                {
                    polls[i] = Poll(i);
                }

                double eta = plan.PollWeight(m - plan.PollSteps[i]) / plan.TimeStep;
                double strength = Math.Pow(Math.Abs(polls[i]), Scenario.Nu);
                b0 += eta * strength * Math.Sign(polls[i]);
                b1 += Scenario.PollBias == PollBias.Drag ? eta * strength : 0;
            }

            if (m < plan.Steps)
            {
                Step(m, new Bias(b0, b1));
            }
        }
    }

    public void ReadOutcomes(Span<double> rows) => Votes().Concat(polls).ToArray().CopyTo(rows);

    public void ReadOpinions(int firstAgent, Span<double> opinions) => Opinions.AsSpan(firstAgent, opinions.Length).CopyTo(opinions);

    public double[] ReadDensity() => Array.ConvertAll(Grid, value => plan.IsFluctuating ? value / plan.Spacing : value);

    public void Save(int slot, Stream stream) => Array.ForEach([polls, Grid, Opinions], values => stream.WriteRaw<double>(values));

    public void Load(int slot, Stream stream) => Array.ForEach([polls, Grid, Opinions], values => stream.ReadRaw<double>(values));

    public void Dispose()
    {
    }

    protected abstract void Start();

    /// <summary>The gap of poll i, now.</summary>
    protected abstract double Poll(int i);

    protected abstract void Step(int m, Bias bias);

    /// <summary>The vote, and then the density's if it has one.</summary>
    protected abstract double[] Votes();
}
