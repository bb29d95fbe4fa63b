using GpuOpinion.Backends;
using GpuOpinion.Ensembles;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Forecasts;

/// <summary>
/// Forecasts many races under one scenario, small ensembles side by side, and delivers them in order.
/// </summary>
internal sealed class RaceEnsembles(Engine engine, Scenario shared, IReadOnlyList<(PastRace Race, int Days)> wanted)
{
    /// <summary>How far each worker may be ahead. This is what bounds memory.</summary>
    private const int Ahead = 8;

    private readonly Size[] sizes =
    [
        .. from one in wanted
           let plan = RaceSet.Plan(shared, one.Race, one.Days)
           select new Size(plan.Cost, SideBySide.Suits(plan)),
    ];

    private int done;

    public void Run(Action<RaceForecast> deliver, ProgressScope scope)
    {
        if (wanted.Count == 0)
        {
            return;
        }

        Plan largest = PlanOf(sizes.Index().MaxBy(size => size.Item.Cost).Index);
        engine.RequireRoom(largest);
        engine.Choose(largest, shared.Runs, sizes.Sum(size => size.Cost));
        ProgressScope[] parts = scope.Split(sizes.Select(size => size.Cost));
        void Deliver(RaceForecast forecast)
        {
            deliver(forecast);
            parts[done++].Report(1);
        }

        while (done < wanted.Count)
        {
            if (sizes[done].IsSmall)
            {
                engine.WithWorkers(workers => RunSmall(workers, Deliver, scope.Token));
                continue;
            }

            ProgressScope part = parts[done];
            Deliver(Forecast(done, (plan, first, rows) => engine.Simulate(plan, first, shared.Runs, rows, null, part)));
        }
    }

    /// <summary>Up to the next large one.</summary>
    private void RunSmall(IReadOnlyList<IWorker> workers, Action<RaceForecast> deliver, CancellationToken token)
    {
        using var pool = new SideBySide(workers, token);
        var started = new Queue<Task<RaceForecast>>();
        while (done < wanted.Count && sizes[done].IsSmall)
        {
            int next = done + started.Count;
            if (started.Count < Ahead * workers.Count && next < wanted.Count && sizes[next].IsSmall)
            {
                started.Enqueue(pool.Start(simulate => Forecast(next, simulate)));
                continue;
            }

            deliver(started.Dequeue().GetAwaiter().GetResult());
        }
    }

    private RaceForecast Forecast(int index, Simulator simulate)
    {
        (PastRace race, int days) = wanted[index];
        Plan plan = PlanOf(index);
        var tally = new OutcomeTally(plan);
        simulate(plan, 0, rows => tally.Add(rows));
        ForecastSummary summary = ForecastVerdict.Summary(plan, tally)!;
        return new RaceForecast(race, days, RaceForecast.Judge(race.Gap, tally.Distribution(0), summary));
    }

    private Plan PlanOf(int index) => RaceSet.Plan(shared, wanted[index].Race, wanted[index].Days);

    private readonly record struct Size(double Cost, bool IsSmall);
}
