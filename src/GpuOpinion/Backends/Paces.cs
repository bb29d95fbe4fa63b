using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Backends;

/// <summary>Times a back end on a kind of job for a few hundredths of a second, and remembers its pace.</summary>
internal sealed class Paces(TimeProvider clock)
{
    /// <summary>The CPU's pace hardly changes beyond so many agents, and placing more would take long.</summary>
    private const int MostTimedAgents = 1 << 17;

    private const int TimedSteps = 100;

    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(5);

    private readonly Dictionary<object, double> known = [];

    /// <summary>The <see cref="Plan.Cost"/> that all cores get through in a second.</summary>
    public double OfCpu(IBackend cpu, Plan plan) => Remembered((cpu, JobKind.Of(plan.Scenario)), () =>
    {
        Scenario s = plan.Scenario;
        Plan timed = Brief.WithShortSteps(Brief.WithAgents(plan, MostTimedAgents), TimedSteps);
        IReadOnlyList<IWorker> cores = cpu.CreateWorkers();
        using IRunner runner = cores[0].CreateRunner(timed, s.Runs);
        return cores.Count * Measure(runner, timed, s.Runs);
    });

    /// <summary>The same for a GPU back end with so many runs at once. This compiles and checks its kernels.</summary>
    public double OfGpu(IBackend gpu, Plan plan, int runs) => Remembered(GpuKey(gpu, plan, runs), () =>
    {
        Plan timed = Brief.WithShortSteps(plan, TimedSteps);
        IReadOnlyList<IRunner> runners = gpu.CreateRunners(timed, runs);
        try
        {
            return runners.Sum(runner => Measure(runner, timed, runs));
        }
        finally
        {
            Gpu.GpuDevice.Release(runners);
        }
    });

    /// <summary>Whether a GPU has been measured on such a job, and so has its kernels.</summary>
    public bool Knows(IBackend gpu, Plan plan, int runs) => known.ContainsKey(GpuKey(gpu, plan, runs));

    private static object GpuKey(IBackend gpu, Plan plan, int runs) => (gpu, JobKind.Of(plan.Scenario), int.Log2(runs));

    /// <summary>The best of three rounds that are long enough, since one may include compilation.</summary>
    private double Measure(IRunner runner, Plan plan, int runs)
    {
        int count = Math.Min(runner.Capacity, runs);
        double stepCost = plan.Cost / plan.Scenario.Runs / plan.End * count;
        var paces = new List<double>();
        int step = 0;
        for (int steps = 1; paces.Count < 3;)
        {
            long began = clock.GetTimestamp();
            for (int left = steps; left > 0;)
            {
                if (step == 0)
                {
                    runner.Begin(0, count);
                }

                int end = Math.Min(plan.End, step + left);
                runner.Advance(step, end);
                left -= end - step;
                step = end % plan.End;
            }

            TimeSpan taken = clock.GetElapsedTime(began);
            if (taken < Round)
            {
                steps *= 2;
            }
            else
            {
                paces.Add(stepCost * steps / taken.TotalSeconds);
            }
        }

        return paces.Max();
    }

    private double Remembered(object key, Func<double> measure)
    {
        if (!known.TryGetValue(key, out double pace))
        {
            pace = measure();
            known[key] = pace;
        }

        return pace;
    }
}
