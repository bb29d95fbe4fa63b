namespace GpuOpinion.Planning;

/// <summary>
/// Runs a race without noise of its own: first at a point of its <see cref="Directions"/>, and then with each of them
/// nudged in turn. A run gives its true gaps at the polled steps, and last its vote.
/// </summary>
internal delegate double[][] NudgedRuns(double[] point);

/// <summary>
/// A race as a linear function of its <see cref="Directions"/>, about some point. Given the polls, those then have a
/// normal law, whose centre is the next point of Gauss and Newton's method.
/// </summary>
internal sealed class LinearRace
{
    private const int MostRounds = 24;

    /// <summary>
    /// A round that promises to lower the cost by less is the last. Rounding grows with the directions.
    /// </summary>
    private const double Settled = 2e-3, SettledForEach = 1e-4;

    /// <summary>Over a step that promises less, the race is as good as linear.</summary>
    private const double Short = 1;

    /// <summary>Slopes from nudges are a little off, so a round may raise the cost by this much.</summary>
    private const double Slack = 0.1;

    private readonly double[] point;
    private readonly double[][] runs;

    /// <summary>For each direction, its slope at each polled step, and the first of those that is not 0.</summary>
    private readonly double[][] slopes;
    private readonly int[] firstDays;
    private readonly double[] voteSlopes;
    private readonly double[] residuals;
    private readonly double cost;
    private readonly double gain;

    private LinearRace(Frame frame, double[] point, double[][] runs)
    {
        (Frame, this.point, this.runs) = (frame, point, runs);
        PollLikelihood polls = frame.Polls;
        double[] Slope(int j) =>
            [.. runs[j + 1].Zip(runs[0], (moved, still) => (moved - still) / frame.Directions.Nudges[j])];
        double[][] all = [.. point.Select((_, j) => Slope(j))];
        voteSlopes = Array.ConvertAll(all, slope => slope[^1]);
        slopes = Array.ConvertAll(all, slope => slope[..^1]);
        if (frame.Directions.SharedError is { } error)
        {
            Array.Fill(slopes[error], frame.DrawnError);
        }

        firstDays = Array.ConvertAll(slopes, slope => slope.TakeWhile(value => value == 0).Count());
        double[][] weighed = Array.ConvertAll(slopes, slope => polls.ByDay(polls.Weighed(polls.OfDays(slope))));
        Root = new Root(point.Length, (i, j) => Along(i, weighed[j]));

        residuals = polls.Residuals(frame.Expected(runs[0], frame.ErrorAt(point)));
        double[] pulls = polls.ByDay(polls.Weighed(residuals));
        double[] half = Root.Forward([.. point.Select((value, j) => Along(j, pulls) - value)]);
        cost = frame.Cost(runs[0], point);
        gain = Algebra.Dot(half, half);
        Misfit = cost - gain;
        Centre = [.. point.Zip(Root.Backward(half), (from, step) => from + step)];
    }

    public Frame Frame { get; }

    /// <summary>The likeliest values of the directions.</summary>
    public double[] Centre { get; private set; }

    /// <summary>Of the inverse of their covariance.</summary>
    public Root Root { get; }

    /// <summary>
    /// How badly the likeliest course fits the polls. In a true model it is χ², with one degree a poll.
    /// </summary>
    public double Misfit { get; private set; }

    /// <summary>The logarithm of the polls' joint density.</summary>
    public double LogLikelihood => Frame.Polls.LogPeak - (Misfit / 2) - Root.LogDeterminant;

    /// <summary>The vote's mean and variance, where the directions and the runs reach that far.</summary>
    public (double Mean, double Variance) Vote => (runs[0][^1] + Algebra.Dot(voteSlopes, Step), VarianceOf(voteSlopes));

    private double[] Step => [.. Centre.Zip(point, (to, from) => to - from)];

    /// <summary>About the likeliest point. A step that makes matters worse is halved.</summary>
    /// <param name="frame">What is steered.</param>
    /// <param name="simulate">Gives the slopes.</param>
    /// <param name="near">
    /// The same race under settings a little different, from whose centre a short step will do.
    /// </param>
    public static LinearRace Likeliest(Frame frame, NudgedRuns simulate, LinearRace? near = null)
    {
        bool isNear = near?.point.Length == frame.Directions.Count;
        double[] point = isNear ? near!.Centre : new double[frame.Directions.Count];
        var best = new LinearRace(frame, point, simulate(point));
        point = best.Centre;
        double settled = isNear ? Short : Math.Max(Settled, SettledForEach * point.Length);
        for (int round = 1; round < MostRounds && best.gain > settled; round++)
        {
            double[][] runs = simulate(point);
            bool isBetter = frame.Cost(runs[0], point) <= best.cost + Slack;

            // Short steps may circle the point for ever, so each one lowers what is asked.
            settled *= best.gain < Short ? 2 : 1;
            best = isBetter ? new LinearRace(frame, point, runs) : best;
            point = isBetter ? best.Centre : [.. point.Zip(best.point, (far, close) => (far + close) / 2)];
        }

        // A long step that was never tried is no likelier than where it starts.
        if (best.gain > Short)
        {
            (best.Centre, best.Misfit) = (best.point, best.cost);
        }

        return best;
    }

    /// <summary>With the same slopes, in a frame that differs only in the errors of its polls.</summary>
    public LinearRace In(Frame frame) => new(frame, point, runs);

    /// <summary>The mean and the variance of a pollster's lean, given the polls.</summary>
    public (double Mean, double Variance) LeanOf(int pollster)
    {
        PollLikelihood polls = Frame.Polls;
        double[] own = polls.OfPollster(pollster);
        double[] weighed = polls.Weighed(own);
        double[] byDay = polls.ByDay(weighed);
        double[] shares = [.. point.Select((_, j) => Along(j, byDay))];
        double prior = polls.LeanVariance;
        double mean = prior * (Algebra.Dot(weighed, residuals) - Algebra.Dot(shares, Step));
        return (mean, Math.Max(0, prior - (prior * prior * (Algebra.Dot(weighed, own) - VarianceOf(shares)))));
    }

    /// <summary>The sum over the polled steps of a direction's slope times a value.</summary>
    private double Along(int direction, double[] values) =>
        Algebra.Dot(slopes[direction].AsSpan(firstDays[direction]), values.AsSpan(firstDays[direction]));

    private double VarianceOf(double[] coefficients)
    {
        double[] half = Root.Forward(coefficients);
        return Algebra.Dot(half, half);
    }
}
