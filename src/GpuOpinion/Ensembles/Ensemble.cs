using GpuOpinion.Backends;
using GpuOpinion.Ensembles;
using GpuOpinion.Input;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>The outcomes of all runs of a scenario, in the order of the runs.</summary>
public sealed class Ensemble
{
    private readonly double[][] columns;
    private readonly Columns layout;
    private readonly OutcomeTally tally;
    private int filled;

    internal Ensemble(Plan plan)
    {
        Scenario scenario = plan.Scenario;
        layout = plan.Columns;
        int width = layout.Count;
        double bytes = (double)sizeof(double) * width * scenario.Runs;
        if (bytes > 1e8 && bytes > Machine.Memory / 2)
        {
            throw new InputException(
                Invariant($"runs: the outcomes of {scenario.Runs} runs take {Text.Bytes(bytes)}, ")
                + $"more than half of the {Text.Bytes(Machine.Memory)} of memory. Stream them to a result folder.");
        }

        Scenario = scenario;
        tally = new OutcomeTally(plan);
        columns = [.. Enumerable.Range(0, width).Select(_ => new double[scenario.Runs])];
    }

    /// <summary>What was run.</summary>
    public Scenario Scenario { get; }

    /// <summary>Each run's vote V in [−1, 1]: the share for yes less the share for no.</summary>
    public IReadOnlyList<double> Votes => columns[0];

    /// <summary>Each run's vote according to the density beside its agents; empty if there is none.</summary>
    public IReadOnlyList<double> DensityVotes => layout.DensityVote is { } column ? columns[column] : [];

    /// <summary>For each group, its vote in each run.</summary>
    public IReadOnlyList<IReadOnlyList<double>> GroupVotes => columns[layout.Groups];

    /// <summary>Each run's seats for yes less those for no; empty if no group has any.</summary>
    public IReadOnlyList<double> Seats => layout.Seats is { } column ? columns[column] : [];

    /// <summary>Each run's share of pairs that end within the confidence bound; empty without one.</summary>
    public IReadOnlyList<double> Agreement => layout.Agreement is { } column ? columns[column] : [];

    /// <summary>On a network, the variance of each run's final opinions; otherwise empty.</summary>
    public IReadOnlyList<double> Polarization => layout.Polarization is { } column ? columns[column] : [];

    /// <summary>On a network, each run's mean square of their difference over the ties; otherwise empty.</summary>
    public IReadOnlyList<double> Disagreement => layout.Disagreement is { } column ? columns[column] : [];

    /// <summary>For each of the instants of <c>Scenario.Record</c>, the true gap in each run.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Course => columns[layout.Course];

    /// <summary>For each poll, the gap that it published in each run.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Polls => columns[layout.Polls];

    /// <summary>The statistics of the vote.</summary>
    public VoteSummary Summary { get; private set; } = new();

    /// <summary>Each run's weight in a forecast; otherwise empty, since all count alike.</summary>
    public IReadOnlyList<double> Weights => layout.Weight is { } column ? columns[column] : [];

    /// <summary>The votes, with what a comparison needs to know of them.</summary>
    internal VoteSample Sample => new(Votes) { Weights = Weights, Runs = (Scenario.Seed, 0) };

    internal NodeSums? Nodes { get => tally.Nodes; set => tally.Nodes = value; }

    internal static Ensemble Run(Engine engine, Plan plan, ProgressScope scope)
    {
        var ensemble = new Ensemble(plan);
        engine.Prepare(plan);
        engine.Choose(plan, plan.Scenario.Runs, scope);
        var checker = new Checker(plan, engine.Options);
        ensemble.Nodes = NodeSums.For(plan);
        engine.Simulate(
            plan,
            0,
            plan.Scenario.Runs,
            rows => ensemble.Add(rows),
            null,
            checker.Before(scope),
            ensemble.Nodes);
        Assessment assessment = checker.Check(ensemble.tally, scope);
        engine.Warn(assessment.Warnings);
        return ensemble.Close(assessment);
    }

    internal Ensemble Close(Assessment assessment)
    {
        Summary = tally.Summarise(assessment);
        return this;
    }

    internal void Add(ReadOnlySpan<double> rows)
    {
        tally.Add(rows);
        for (int at = 0; at < rows.Length; filled++)
        {
            foreach (double[] column in columns)
            {
                column[filled] = rows[at++];
            }
        }
    }
}
