using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GpuOpinion.Tests;

/// <summary>
/// The exact forecast where the gap is a random walk. Its state is the gap, the polls' shared error, and each
/// pollster's lean. It shares no code with the engine.
/// </summary>
internal sealed class KalmanFilter
{
    private readonly string[] pollsters;

    /// <summary>
    /// Of an even start, half the people lie within 0.5 of 0. So a push moves the gap by itself, and a tilt by half.
    /// </summary>
    public KalmanFilter(Scenario s)
    {
        pollsters = [.. s.RealPolls.Select(poll => poll.Pollster).Distinct()];
        double[] deviations = [s.InitialSwing / 2, s.PollError, .. pollsters.Select(_ => s.PollsterError)];
        Mean = Vector<double>.Build.Dense(deviations.Length);
        Covariance = Matrix<double>.Build.DenseOfDiagonalArray([.. deviations.Select(size => size * size)]);
        DateOnly today = s.RealPolls[0].Date;
        void Wait(DateOnly until)
        {
            Covariance[0, 0] += s.News * s.News * (until.DayNumber - today.DayNumber);
            today = until;
        }

        foreach (RealPoll poll in s.RealPolls)
        {
            Wait(poll.Date);
            Vector<double> seen =
                Mean.MapIndexed((i, _) => i < 2 || i == PlaceOf(poll.Pollster) ? 1.0 : 0, Zeros.Include);
            double gap = (poll.Yes - poll.No) / (poll.Yes + poll.No);
            double own = ((1 - (gap * gap)) / (poll.Sample * (poll.Yes + poll.No))) + (s.PollNoise * s.PollNoise);
            double variance = (seen * Covariance * seen) + own;
            Vector<double> gain = Covariance * seen / variance;
            LogLikelihood += Normal.PDFLn(seen * Mean, Math.Sqrt(variance), gap);
            Mean += gain * (gap - (seen * Mean));
            Covariance -= gain.OuterProduct(gain) * variance;
        }

        Wait(s.VoteDate.Value);
    }

    public Vector<double> Mean { get; }

    public Matrix<double> Covariance { get; }

    public double LogLikelihood { get; }

    public int PlaceOf(string pollster) => 2 + Array.IndexOf(pollsters, pollster);
}
