using GpuOpinion.Scenarios;
using GpuOpinion.Starts;

namespace GpuOpinion.Planning;

/// <summary>The most sub-steps that a grid can need in one step, by cause.</summary>
internal readonly record struct SubSteps(
    double Diffusion, double Compromise, double Polls, double News, double Campaigns)
{
    public double Total => Diffusion + Compromise + Polls + News + Campaigns;
}

/// <summary>
/// A scenario with its steps, polls and start worked out: all that a back end is given. A model makes it, as an
/// <see cref="AgentPlan"/> or a <see cref="CellPlan"/>.
/// </summary>
internal abstract class Plan
{
    private readonly Lock gate = new();

    /// <summary>Where each recorded step and each polled one stands among the watched.</summary>
    private readonly int[] recordedPlaces, polledPlaces;

    protected Plan(Scenario scenario, Columns columns)
    {
        Scenario = scenario;
        Columns = columns;
        Steps = scenario.TimeNodes - 1;
        TimeStep = scenario.Time / Steps;
        Polls = new PollSchedule(scenario, Steps, TimeStep);
        Pushes = new PushSchedule(scenario, Steps, TimeStep);
        Society = new Society(scenario);
        HasOutsideNoise = Parameters.All.Any(setting => setting.AddsNoiseTo(scenario));
        int instants = scenario.Record ?? 0;
        RecordedSteps =
            [.. Enumerable.Range(0, instants).Select(i => (int)Math.Round((double)i * Steps / (instants - 1)))];
        int[] watched = [.. RecordedSteps.Union(Polls.PolledSteps).Order()];
        WatchedSteps = watched;
        recordedPlaces = [.. RecordedSteps.Select(step => Array.BinarySearch(watched, step))];
        polledPlaces = [.. Polls.PolledSteps.Select(step => Array.BinarySearch(watched, step))];
        Draws = scenario.Draws;
    }

    public Scenario Scenario { get; }

    /// <summary>M − 1.</summary>
    public int Steps { get; }

    /// <summary>Where a run ends: the vote counts as one more step.</summary>
    public int End => Steps + 1;

    /// <summary>Δt.</summary>
    public double TimeStep { get; }

    public PollSchedule Polls { get; }

    public PushSchedule Pushes { get; }

    /// <summary>The steps at whose start the true gap is recorded.</summary>
    public IReadOnlyList<int> RecordedSteps { get; }

    /// <summary>Those and the steps of real polls: all at whose start a back end counts the true gap.</summary>
    public IReadOnlyList<int> WatchedSteps { get; }

    /// <summary>What runs draw and weigh: as the scenario has it, and in a forecast as steered.</summary>
    public Draws Draws { get; private set; }

    /// <summary>What steers a forecast; null until a back end has been given the plan.</summary>
    public Proposal? Proposal { get; private set; }

    /// <summary>The plan that this one checks, whose likeliest course is nearly its own.</summary>
    public Plan? Judged { get; set; }

    public Society Society { get; }

    /// <summary>Whether yes and no are exactly as likely, on any grid.</summary>
    public virtual bool IsSymmetric => Scenario.Race is null
        && Society.Groups.All(group => group.Start.IsSymmetric)
        && Scenario.PollOffset.All(offset => offset == 0)
        && Scenario.Campaigns.All(campaign => campaign.Strength == 0);

    /// <summary>Whether anything is uncertain that would stay so in an endless population.</summary>
    public bool HasOutsideNoise { get; }

    /// <summary>Whether nothing is left to chance, so that all runs are identical.</summary>
    public bool IsNoiseless => !HasOutsideNoise && !HasRandomStart && !Wanders;

    /// <summary>Whether it is a map in whole steps, as Hegselmann and Krause's, and approximates nothing.</summary>
    public virtual bool StepsAreTheModel => (Scenario.Confidence is not null || Scenario.Damping == Damping.None)
        && Society.Groups.All(group => group.Diffusivity == 0)
        && Math.Abs((Society.Groups.Max(group => group.Openness * group.Alpha) * TimeStep) - 1) < 1e-9;

    /// <summary>Whether the groups of an even start round together, as <see cref="EvenStart"/> has it.</summary>
    public virtual bool CarriesStart => false;

    /// <summary>A run's outcomes.</summary>
    public Columns Columns { get; }

    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>Whether its summary says who won each run, so that it can be paired with another's.</summary>
    public bool KeepsWins { get; set; }

    /// <summary>Whether anyone reads its chances, so that its step and grid are worth checking.</summary>
    public bool WantsChecks { get; set; } = true;

    /// <summary>The agents that are simulated one by one; 0 if there are only shares.</summary>
    public abstract int SimulatedAgents { get; }

    /// <summary>Where the density lies; null without one.</summary>
    public abstract Grid? Grid { get; }

    /// <summary>The sub-steps of a step with unanimous polls and the mean at an end; none without a grid.</summary>
    public abstract SubSteps MostSubSteps { get; }

    /// <summary>A rough measure of the ensemble's work, in agent-steps.</summary>
    public double Cost =>
        (double)Scenario.Runs * End * (AgentWork + 3.0 * GridValues * Math.Ceiling(1e-9 + DiffusionNumber));

    /// <summary>2μΔt/Δw²: the sub-steps that diffusion alone needs.</summary>
    public double DiffusionNumber => Grid is null ? 0 : Society.Groups.Max(DiffusionNumberOf);

    /// <summary>The values on the grid, of all groups.</summary>
    public int GridValues => (Grid?.Count ?? 0) * Society.Groups.Count;

    /// <summary>The opinions and the values on the grid that one run holds.</summary>
    public long Values => (long)SimulatedAgents + GridValues;

    /// <summary>The fewest sub-steps in which the voters take a step.</summary>
    public virtual double VotersSubSteps => 1;

    /// <summary>The cells of each group for which a run draws a normal at its start.</summary>
    public virtual int DrawnCells => 0;

    /// <summary>What moving the agents costs in a step, in plain agents.</summary>
    protected virtual double AgentWork => SimulatedAgents;

    protected virtual bool HasRandomStart => Scenario.Initial == Placement.Random;

    /// <summary>Whether anyone thinks for themselves.</summary>
    protected virtual bool Wanders => Society.Groups.Any(group => group.Diffusivity != 0);

    /// <summary>The values that its vote among so many voters can take; null if it can take any.</summary>
    public abstract Lattice? VotesOf(long voters);

    /// <summary>Half the width of the votes about 0 that stand for a tie among so many, though they are none.</summary>
    public virtual double UnseenTies(long voters) => 0;

    public double DiffusionNumberOf(GroupPlan group) =>
        2 * group.Diffusivity * TimeStep / (Grid!.Spacing * Grid.Spacing);

    /// <summary>Each group's f₀, given a run's draws; without those, as planned.</summary>
    public StartDistribution[] Starts(int run = 0, Func<Draw, double>? value = null)
    {
        IEnumerable<StartDistribution> asked =
            Society.Groups.Select(group => value is null ? group.Start : group.StartOf(run, value));
        return CarriesStart ? EvenStart.Carried(Society.Groups, asked) : [.. asked];
    }

    /// <summary>Gives it a proposal, unless it has one.</summary>
    public void Steer(Func<LinearRace> linearise)
    {
        lock (gate)
        {
            Proposal ??= new Proposal(Scenario, linearise);
            Draws = Proposal.Draws;
        }
    }

    /// <summary>Fills in a run's course and its weight, from its true gaps at the watched steps.</summary>
    public void Complete(int run, ReadOnlySpan<double> watched, Span<double> row)
    {
        static void Pick(ReadOnlySpan<double> from, int[] places, Span<double> to)
        {
            for (int i = 0; i < places.Length; i++)
            {
                to[i] = from[places[i]];
            }
        }

        Pick(watched, recordedPlaces, row[Columns.Course]);
        if (Columns.Weight is { } column)
        {
            double[] polled = new double[polledPlaces.Length];
            Pick(watched, polledPlaces, polled);
            row[column] = Draws.Weigh!(run, polled);
        }
    }

    /// <summary>The quantile of its group's start at which an even start puts the group's k-th agent.</summary>
    public double EvenLevel(int k, long agents) =>
        CarriesStart || agents == 1 ? (k + 0.5) / agents : k / (agents - 1.0);

    /// <summary>Gives the group of each agent, by its number.</summary>
    public virtual Func<int, GroupPlan> Membership()
    {
        long before = 0;
        long[] ends = [.. Society.Groups.Select(group => before += group.Size)];
        return agent => Society.Groups[Array.BinarySearch(ends, agent + 1L) is var at && at < 0 ? ~at : at];
    }

    /// <summary>The time at the start of a step.</summary>
    public double TimeOf(int step) => Scenario.Time * step / Steps;

    /// <summary>a(w) = 1 − |w|^δ.</summary>
    public double Propensity(double w) =>
        1 - (Scenario.Delta == 1 ? Math.Abs(w) : Math.Pow(Math.Abs(w), Scenario.Delta));

    /// <summary>The factor on the drift.</summary>
    public double DriftPropensity(double w) => Scenario.Damping == Damping.Both ? Propensity(w) : 1;

    /// <summary>The factor on the noise.</summary>
    public double NoisePropensity(double w) => Scenario.Damping == Damping.None ? 1 : Propensity(w);

    /// <summary>(a²)′(w), taken as 0 at w = 0.</summary>
    public double SquaredPropensitySlope(double w) =>
        w == 0 ? 0 : -2 * Propensity(w) * Scenario.Delta * Math.Pow(Math.Abs(w), Scenario.Delta - 1) * Math.Sign(w);

    /// <summary>
    /// The sub-steps on a grid where compromise and polls reach these speeds for each unit of strength.
    /// </summary>
    protected SubSteps SubStepsAt(Grid grid, double reach, double dragReach)
    {
        double Most(Func<GroupPlan, double> strength) =>
            Society.Groups.Max(g => g.Openness * strength(g)) / grid.Spacing;
        return new(
            DiffusionNumber,
            Most(group => group.Alpha) * TimeStep * reach,
            Most(group => group.PollStrength) * Polls.PeakWeight * (Scenario.PollBias == PollBias.Push ? 1 : dragReach),
            Most(_ => 1) * Pushes.LargestNews * TimeStep,
            Most(_ => 1) * Pushes.LargestCampaigns * TimeStep);
    }
}
