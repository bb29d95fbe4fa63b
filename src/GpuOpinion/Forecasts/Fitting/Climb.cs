namespace GpuOpinion.Forecasts;

/// <summary>Newton's method for the top of a log-likelihood, within the limits of its axes.</summary>
internal sealed class Climb(FitAxis[] axes, Objective objective)
{
    private const int MostRounds = 30, MostTries = 5;

    /// <summary>A gain that is not worth another round: that of a fifth of a standard error.</summary>
    private const double Settled = 0.02;

    /// <summary>A gain that was promised and not found: that of a standard error.</summary>
    private const double Stuck = 0.5;

    /// <summary>A step changes by this factor in a round at most, and by its fourth power in all.</summary>
    private const double StepFactor = 8;

    /// <summary>A step within this factor of a standard error shows the curvature well.</summary>
    private const double GoodStep = 3;

    /// <summary>The part of the work left that a round is taken to be.</summary>
    private const double RoundShare = 0.3;

    private double[] steps = Array.ConvertAll(axes, axis => Math.Min(axis.FirstStep, (axis.Highest - axis.Lowest) / 4));

    public double[] Point { get; private set; } = Array.ConvertAll(axes, axis => axis.Start);

    public double Height { get; private set; }

    /// <summary>About the last round's start, which is the top or next to it.</summary>
    public Quadratic Hill { get; private set; } = null!;

    /// <summary>False if it ran out of rounds, got stuck, or met settings that do not go together.</summary>
    public bool IsSettled { get; private set; }

    public void Run(ProgressScope scope)
    {
        Height = At(Point, scope.Part(0, RoundShare / 4, "round 1"));
        scope = scope.Part(RoundShare / 4, 1);
        bool isOver = false;
        for (int round = 1; round <= MostRounds && !isOver; round++)
        {
            ProgressScope[] parts = scope.Part(0, RoundShare, Invariant($"round {round}")).Split(3, 1);
            scope = scope.Part(RoundShare, 1);
            Hill = new Quadratic(axes, Point, steps, objective, parts[0]);
            double[] better = [.. steps.Select(BetterStep)];
            bool isSharp = Hill.IsWhole && better.Zip(steps, (a, b) => Math.Max(a / b, b / a)).Max() <= GoodStep;

            double before = Height;
            double[] top = Hill.Top([.. axes.Select(Trusted)]);
            double promised = Hill.Gain(top);
            Move(top, promised, parts[1]);
            isOver = isSharp && (promised < Settled || Height - before < Settled);
            IsSettled = isOver && promised < Stuck;
            steps = better;
        }
    }

    private double At(double[] point, ProgressScope scope) => objective(point, [point], scope)[0];

    private double BetterStep(double step, int i)
    {
        double curvature = Math.Abs(Hill.OwnCurvatures[i]);
        double factor = !Hill.IsWhole ? 0
            : curvature == 0 && Hill.Slope(i) == 0 ? 1
            : 1 / Math.Sqrt(curvature);

        // Where the likelihood falls steeply from a limit, a longer step would show nothing more.
        factor = Math.Min(factor, Math.Max(1, 2 / Math.Abs(Hill.Slope(i))));
        double widest = Math.Min((axes[i].Highest - axes[i].Lowest) / 4, axes[i].FirstStep * Math.Pow(StepFactor, 4));
        return Math.Min(widest, step * Math.Clamp(factor, 1 / StepFactor, StepFactor));
    }

    /// <summary>
    /// How far the hill is believed: to a few times the value or a fraction of it, and a few steps more.
    /// </summary>
    private Interval Trusted(FitAxis axis, int i)
    {
        (double size, double more) = (Math.Abs(Point[i]), 4 * steps[i]);
        (double down, double up) = Point[i] >= 0 ? (0.75 * size, 3 * size) : (3 * size, 0.75 * size);
        return new(Math.Max(axis.Lowest, Point[i] - down - more), Math.Min(axis.Highest, Point[i] + up + more));
    }

    /// <summary>Half as far while that is no better, or twice as far while it is better than was promised.</summary>
    private void Move(double[] top, double promised, ProgressScope scope)
    {
        (double[] from, double before) = (Point, Height);
        double stretch = 1;
        for (int tries = 0; tries < MostTries && promised > 0; tries++)
        {
            double[] point = [.. axes.Select((axis, i) => axis.Within(from[i] + (stretch * (top[i] - from[i]))))];
            double height = At(point, tries == 0 ? scope : scope.Part(1, 1));
            bool isBetter = height > Height;
            (Point, Height) = isBetter ? (point, height) : (Point, Height);
            bool goesOn = isBetter
                ? stretch >= 1 && height - before > (1.15 * promised) + 1
                : stretch <= 1 && promised * stretch > 4 * Settled;
            if (!goesOn)
            {
                return;
            }

            stretch *= isBetter ? 2 : 0.5;
        }
    }
}
