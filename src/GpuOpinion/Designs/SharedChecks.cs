using System.IO.Hashing;
using System.Text;
using GpuOpinion.Accuracy;
using GpuOpinion.Ensembles;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;
using GpuOpinion.Statistics;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>
/// Lets neighbouring points of a design share the checks of the first among them. Who that is follows from the design
/// alone, so a point's interval does not depend on threads, shards or resuming.
/// </summary>
internal sealed class SharedChecks(EngineOptions options)
{
    /// <summary>Neighbours' strengths and sizes lie between the same two powers of this.</summary>
    private const double Ratio = 1.5;

    /// <summary>A further part of itself by which a neighbour's bias may differ from one's own.</summary>
    private const double Leeway = 0.5;

    /// <summary>The most outcomes whose biases are kept, of 100 KB at most. Further points check alone.</summary>
    private const int MostKept = 2048;

    /// <summary>These decide which events fall between steps, or where cells lie, so neighbours share them.</summary>
    private static readonly string[] Exact =
        ["time", "time-nodes", ForecastParameters.StepsPerDay, "news-duration", "cells", "grid-nodes"];

    private readonly Dictionary<UInt128, Neighbourhood> neighbourhoods = [];
    private int kept;

    /// <summary>What a plan has in common with its neighbours; null if it shares no check.</summary>
    public UInt128? KeyOf(Plan plan)
    {
        if (options.Checks == Checks.None || !Ladder.IsNeeded(plan) || plan.IsNoiseless)
        {
            return null;
        }

        static double Band(double value) =>
            Math.Sign(value) * Math.Floor(1e4 + Math.Log(Math.Abs(value) + 1e-300, Ratio));
        Scenario s = plan.Scenario;
        s = s with { Seed = 0, Campaigns = [.. s.Campaigns.Select(one => one with { Strength = Band(one.Strength) })] };
        static bool IsBanded(Parameter setting) => setting.IsNumeric && !Exact.Contains(setting.Name);
        string? Rough(Parameter setting) =>
            IsBanded(setting) && Numbers.TryReal(setting.Show(s) ?? "", out double value)
                ? Numbers.Show(Band(value))
                : setting.Show(s);
        string key = string.Join('\n', Parameters.All.Select(Rough)) + plan.IsSymmetric;
        return XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(key));
    }

    /// <summary>Takes each point in the design's order, before any is checked.</summary>
    public void Add(UInt128? key, DesignPoint point, int outcomes)
    {
        if (key is not { } own)
        {
            return;
        }

        if (kept < MostKept && neighbourhoods.TryAdd(own, new Neighbourhood(point)))
        {
            kept += outcomes;
        }

        neighbourhoods.GetValueOrDefault(own)?.Runs += point.Scenario.Runs;
    }

    /// <summary>A point whose neighbour's check would put a chance in doubt has one of its own.</summary>
    public Assessment Check(
        DesignPoint point, Plan plan, OutcomeTally tally, int threads, CancellationToken cancellation)
    {
        Findings Measure(Ladder ladder) => Checker.Measure(ladder, threads, new ProgressScope(null, cancellation));
        var checker = new Checker(plan, options);
        if (KeyOf(plan) is not { } key || !neighbourhoods.TryGetValue(key, out Neighbourhood? shared))
        {
            return checker.Check(tally, Measure);
        }

        if (shared.First.Index == point.Index)
        {
            return checker.Check(tally, _ => shared.Findings(Measure));
        }

        Assessment borrowed = Checker.Guarded(() => new Judge(plan, tally, shared.Findings(Measure), Leeway).Assess());
        return borrowed.Chances.Values.Any(chance => chance.InDoubt)
            ? checker.Check(tally, Measure)
            : ForecastVerdict.AddedTo(borrowed, plan, tally);
    }

    private sealed class Neighbourhood(DesignPoint first)
    {
        private readonly Lock gate = new();
        private Findings? findings;

        public DesignPoint First => first;

        /// <summary>Those of all its points. Half of them pay for the check, unless the race is symmetric.</summary>
        public long Runs { get; set; }

        public Findings Findings(Func<Ladder, Findings> measure)
        {
            lock (gate)
            {
                findings ??= measure(Ladder());
                return findings;
            }
        }

        private Ladder Ladder()
        {
            Plan plan = first.Plan();
            int runs = (int)Math.Clamp(plan.IsSymmetric ? 0 : Runs / 2, first.Scenario.Runs, int.MaxValue);
            return new Ladder(Planner.Unchecked(first.Scenario with { Runs = runs }));
        }
    }
}
