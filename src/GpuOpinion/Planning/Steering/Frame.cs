namespace GpuOpinion.Planning;

/// <summary>What a forecast steers, and by what it judges a run.</summary>
internal sealed class Frame
{
    /// <param name="plan">A forecast's plan.</param>
    /// <param name="endStep">The step up to which stories are steered.</param>
    public Frame(Plan plan, int endStep)
    {
        Directions = new Directions(plan, endStep);
        DrawnError = Directions.SharedError is null ? 0 : plan.Scenario.PollError;
        Polls = new PollLikelihood(plan, plan.Scenario.PollError - DrawnError);
    }

    public Directions Directions { get; }

    public PollLikelihood Polls { get; }

    /// <summary>σ of the polls' shared error where that is a direction; otherwise 0.</summary>
    public double DrawnError { get; }

    /// <summary>The part of the polls' shared error that a point has drawn.</summary>
    public double ErrorAt(double[] point) => Directions.SharedError is { } error ? DrawnError * point[error] : 0;

    /// <summary>What the polls should show on each polled step.</summary>
    public double[] Expected(ReadOnlySpan<double> gaps, double error)
    {
        double[] expected = new double[Polls.Days];
        for (int day = 0; day < expected.Length; day++)
        {
            expected[day] = gaps[day] + error;
        }

        return expected;
    }

    /// <summary>Twice the negative logarithm of prior × likelihood, but for a constant.</summary>
    public double Cost(double[] gaps, double[] point) =>
        Polls.Misfit(Expected(gaps, ErrorAt(point))) + Algebra.Dot(point, point);
}
