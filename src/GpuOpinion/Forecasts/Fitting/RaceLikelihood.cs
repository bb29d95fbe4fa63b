using GpuOpinion.Backends;
using GpuOpinion.Models;
using GpuOpinion.Planning;

namespace GpuOpinion.Forecasts;

/// <summary>
/// What a fit maximises: over all races, the log density of the polls and then of the result. Each race's term comes
/// from its <see cref="LinearRace"/>, carried on to the vote.
/// </summary>
internal sealed class RaceLikelihood(Scenario shared, IReadOnlyList<PastRace> races, FitAxis[] axes, int threads)
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(0.1);

    /// <summary>One race's term under some settings.</summary>
    public static double Term(Scenario settings, PastRace race)
    {
        Plan plan = RaceSet.Plan(settings, race, 0);
        return Term(Steering.Linearise(plan, plan.Steps), plan, race);
    }

    /// <summary>The sum at each of some points near a centre; NaN where the settings do not go together.</summary>
    public double[] Around(double[] centre, IReadOnlyList<double[]> points, ProgressScope scope)
    {
        double[][] terms = new double[races.Count][];
        int done = 0;
        void Work(int race)
        {
            terms[race] = Terms(races[race], centre, points, scope.Token);
            Interlocked.Increment(ref done);
        }

        // The longest go first, so that no core is left with one at the end.
        IEnumerable<int> order = Enumerable.Range(0, races.Count).OrderByDescending(race => races[race].Polls.Count);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = scope.Token };
        Task all = Parallel.ForEachAsync(order, options, (race, _) =>
        {
            Work(race);
            return ValueTask.CompletedTask;
        });
        while (Task.WaitAny([all], ReportInterval) < 0)
        {
            scope.Report((double)Volatile.Read(ref done) / races.Count);
        }

        all.GetAwaiter().GetResult();
        scope.Report(1);
        return [.. points.Select((_, point) => terms.Sum(own => own[point]))];
    }

    /// <summary>The vote itself is a sample of the agents, which keeps its variance above 0.</summary>
    private static double Term(LinearRace linear, Plan plan, PastRace race)
    {
        (double mean, double variance) = linear.Vote;
        return linear.LogLikelihood + RaceForecast.LogDensity(race.Gap, mean, variance + (1.0 / plan.Scenario.Agents));
    }

    /// <summary>
    /// Points that move people alike share the slopes with which they find their likeliest courses. Each then takes its
    /// own slopes there: with the shared ones, the sum's gradient would be off by up to a standard error.
    /// </summary>
    private double[] Terms(PastRace race, double[] centre, IReadOnlyList<double[]> points, CancellationToken token)
    {
        double[] WithCentresErrors(double[] point) =>
            [.. axes.Select((axis, i) => axis.MovesPeople ? point[i] : centre[i])];
        Sloped? Slopes(double[] point, LinearRace? near)
        {
            token.ThrowIfCancellationRequested();
            try
            {
                Plan plan = RaceSet.Plan(FitAxis.Put(axes, shared, point), race, 0);
                return new Sloped(plan.Scenario, Steering.Linearise(plan, plan.Steps, near));
            }
            catch (InputException)
            {
                return null;
            }
        }

        double[] terms = [.. points.Select(_ => double.NaN)];
        Sloped? middle = Slopes(centre, null);
        foreach (IGrouping<string, int> alike in points.Index().GroupBy(
            point => string.Join(' ', WithCentresErrors(point.Item).Select(BitConverter.DoubleToInt64Bits)),
            point => point.Index))
        {
            double[] moved = WithCentresErrors(points[alike.First()]);
            Sloped? own = moved.SequenceEqual(centre) ? middle : Slopes(moved, middle?.Race);
            foreach (int point in own is null ? [] : alike.ToArray())
            {
                Plan plan = Planner.Unchecked(FitAxis.Put(axes, own!.Dated, points[point]));
                LinearRace guess = own.Race.In(new Frame(plan, plan.Steps));
                token.ThrowIfCancellationRequested();
                terms[point] = Term(Steering.Linearise(plan, plan.Steps, guess), plan, race);
            }
        }

        return terms;
    }

    private sealed record Sloped(Scenario Dated, LinearRace Race);
}
