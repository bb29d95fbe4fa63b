using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>What everyone feels in one step: the polls' bias b(w) = B0 − B1·w, and push(t).</summary>
internal readonly record struct Influence(double B0, double B1, double Push)
{
    /// <summary>p·b(w) + push(t).</summary>
    public double At(double w, double p) => p * (B0 - B1 * w) + Push;

    /// <summary>A bound on the size of that.</summary>
    public double Largest(double p) => Math.Abs(p * B0 + Push) + p * B1;
}

/// <summary>The plain twin of <see cref="Polls{L, F, I, TRun}"/>.</summary>
internal sealed class ReferencePolls(Plan plan)
{
    /// <summary>What each poll taken so far has published.</summary>
    public double[] Gaps { get; } = new double[plan.Polls.Count];

    /// <summary>What it would have without distortion.</summary>
    public double[] TrueGaps { get; } = new double[plan.Polls.Count];

    /// <summary>Takes poll i of a run whose true gap is p, and in which the share s is decided.</summary>
    public void Take(int run, int i, double p, double s)
    {
        double e = ReferenceNoise.Of(plan, new(Purpose.PollError, run, 0));
        double z = ReferenceNoise.Of(plan, new(Purpose.PollSample, run, i));
        double sampling = Math.Sqrt(Math.Max(0, s - p * p) * plan.Polls.PerRespondent(i));
        TrueGaps[i] = p;
        Gaps[i] = Math.Clamp(p + plan.Polls.Offset(i) + plan.Scenario.PollError * e + z * sampling, -1, 1);
    }

    public Influence Bias(int m)
    {
        IEnumerable<(int Step, double Gap)> real =
            plan.Scenario.Race?.Polls.Select(poll => (plan.Polls.StepOf(poll.Time), poll.Gap)) ?? [];
        IEnumerable<(int Step, double Gap)> all = real.Concat(plan.Polls.Steps.Zip(Gaps));
        double b0 = 0;
        double b1 = 0;
        foreach ((int step, double gap) in all.TakeWhile(poll => poll.Step <= m))
        {
            double eta = plan.Polls.Weight(m - step) / plan.TimeStep;
            double strength = Math.Pow(Math.Abs(gap), plan.Scenario.Nu);
            b0 += eta * strength * Math.Sign(gap) * plan.Polls.Response;
            b1 += plan.Scenario.PollBias == PollBias.Drag ? eta * strength : 0;
        }

        return new Influence(b0, b1, 0);
    }
}
