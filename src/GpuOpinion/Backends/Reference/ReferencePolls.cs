using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The polls' bias b(w) = B0 − B1·w in one step.</summary>
internal readonly record struct Bias(double B0, double B1)
{
    public double At(double w) => B0 - B1 * w;
}

/// <summary>The plain twin of <see cref="Kernels.Polls{L, F, I, TRun}"/>.</summary>
internal sealed class ReferencePolls(Plan plan)
{
    /// <summary>P of each poll taken so far.</summary>
    public double[] Gaps { get; } = new double[plan.Polls.Count];

    /// <summary>Takes the polls that fall on step m.</summary>
    public void Take(int m, Func<int, double> gap)
    {
        for (int i = 0; i < Gaps.Length; i++)
        {
            if (plan.Polls.Steps[i] == m)
            {
                Gaps[i] = gap(i);
            }
        }
    }

    public Bias Bias(int m)
    {
        double b0 = 0;
        double b1 = 0;
        for (int i = 0; i < Gaps.Length && plan.Polls.Steps[i] <= m; i++)
        {
            double eta = plan.Polls.Weight(m - plan.Polls.Steps[i]) / plan.TimeStep;
            double strength = Math.Pow(Math.Abs(Gaps[i]), plan.Scenario.Nu);
            b0 += eta * strength * Math.Sign(Gaps[i]);
            b1 += plan.Scenario.PollBias == PollBias.Drag ? eta * strength : 0;
        }

        return new Bias(b0, b1);
    }
}
