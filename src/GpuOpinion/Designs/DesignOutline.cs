using System.IO.Hashing;
using System.Text;
using GpuOpinion.Backends;
using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>What one pass over a design finds, before any work. Making it validates every point.</summary>
internal sealed class DesignOutline
{
    private const int MostOutcomes = 4096;
    private const int PointsAtOnce = 1024;

    private readonly OrderedDictionary<string, bool> outcomes = [];
    private readonly XxHash128 digest = new();

    /// <summary>As <see cref="Curves.Origins"/>.</summary>
    private readonly int[]? origins;

    private bool hasLabels;

    /// <exception cref="InputException">A point is not valid or does not fit; the message says which.</exception>
    public DesignOutline(Scenario basis, IPointSource source, Engine engine, CancellationToken cancellation)
    {
        Keys = source.Keys;
        Basis = basis;
        Checks = new SharedChecks(engine.Options);
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = BackendChoice.Threads(engine.Options),
            CancellationToken = cancellation,
        };
        Digest(BasisToml);
        Findings? largest = null;
        var warnings = new List<string>();
        var cells = new List<string[]>();
        foreach (DesignPoint[] points in source.Points().Chunk(PointsAtOnce))
        {
            cells.AddRange(Count < Curves.MostPoints ? points.Select(point => point.Cells) : []);
            var found = new Findings[points.Length];
            Parallel.For(0, points.Length, parallel, i => found[i] = Inspect(points[i]));
            foreach (Findings findings in found)
            {
                Add(findings, source.NamesFiles);
                warnings.AddRange(findings.Warnings.Where(Warnings.IsNew).Select(text => findings.Point.Place + text));
                largest = largest?.Agents >= findings.Agents ? largest : findings;
            }
        }

        origins = Count > Curves.MostPoints ? null : new Curves(Keys, cells).Origins();
        warnings.InsertRange(0, [.. basis.Origin.Warnings, .. source.Warnings]);
        warnings.ForEach(engine.Warn);
        Largest = largest!.Point.Plan();
        TomlText.At(largest.Point.Place, () => engine.RequireRoom(Largest));
    }

    public Scenario Basis { get; }

    /// <summary>With every setting, since a row may change the model to one that uses others.</summary>
    public string BasisToml => ScenarioFile.Write(Basis, Parameters.All);

    public IReadOnlyList<string> Keys { get; }

    /// <summary>The plan with the most agents.</summary>
    public Plan Largest { get; }

    public int Count { get; private set; }

    public long Runs { get; private set; }

    /// <summary>A rough measure of all the work, as <see cref="Plan.Cost"/>.</summary>
    public double Cost { get; private set; }

    /// <summary>Every outcome that some point has, in the order in which they first come.</summary>
    public IReadOnlyList<string> Outcomes => outcomes.Keys;

    public PointWarnings Warnings { get; } = new();

    public SharedChecks Checks { get; }

    /// <summary>The columns that a table lacks because an earlier release began it.</summary>
    public IReadOnlyList<string> Omitted { get; set; } = [];

    /// <summary>Whether any point's groups round their even start together.</summary>
    public bool CarriesStart { get; private set; }

    public bool ShowsLabels => hasLabels && !Omitted.Contains(DesignTables.LabelHeading);

    public SweepColumn[] Statistics() =>
        [.. SweepColumn.For(Keys, Has, origins is not null).Where(column => !Omitted.Contains(column.Name))];

    /// <summary>The first point of a point's curve; null unless there are several curves.</summary>
    public int? OriginOf(int point) => origins?[point];

    /// <summary>Whether others are paired with it.</summary>
    public bool IsOrigin(int point) => point == (OriginOf(point) ?? 0);

    public int PlaceOf(string outcome) => outcomes.IndexOf(outcome);

    /// <summary>A plan's warnings, without those that every point inherits from the scenario's files.</summary>
    public IEnumerable<string> OwnWarnings(Plan plan) =>
        plan.Warnings.Except(Basis.Origin.Warnings).Concat(ForecastChecks.OfSwept(plan, Keys));

    public StudyIdentity Identity(Shard? shard)
    {
        var settings = new Dictionary<string, string>
        {
            [DesignFolder.ColumnsKey] = string.Join(' ', Keys),
            [DesignFolder.PointsKey] = Invariant($"{Count}"),
            ["runs in all"] = Invariant($"{Runs}"),
            ["checksum of the points"] = Convert.ToHexStringLower(digest.GetCurrentHash()),
        };
        return new StudyIdentity(DesignFolder.Kind, Basis, settings, shard);
    }

    private Findings Inspect(DesignPoint point)
    {
        try
        {
            Plan plan = point.Plan();
            return new(point, null, plan.Columns.Names, [.. OwnWarnings(plan)], plan.SimulatedAgents, plan.Cost)
            {
                CarriesStart = plan.CarriesStart,
                Neighbours = Checks.KeyOf(plan),
            };
        }
        catch (InputException refusal)
        {
            return new(point, refusal, [], [], 0, 0);
        }
    }

    private void Add(Findings findings, bool namesFiles)
    {
        DesignPoint point = findings.Point;
        if (findings.Refusal is not null)
        {
            throw findings.Refusal;
        }

        Count++;
        Runs += point.Scenario.Runs;
        Cost += findings.Cost;
        CarriesStart |= findings.CarriesStart;
        hasLabels |= point.Label.Length > 0;
        Checks.Add(findings.Neighbours, point, findings.Outcomes.Count);
        Digest(CsvText.Line(point.Cells) + "\n" + (namesFiles ? point.Scenario.ToToml() : ""));
        foreach (string name in findings.Outcomes)
        {
            outcomes.TryAdd(name, true);
        }

        if (outcomes.Count > MostOutcomes)
        {
            throw new InputException(Invariant($"{point.Place}the points have more than {MostOutcomes} different ")
                + "outcomes between them. Give their groups the same names.");
        }
    }

    private bool Has(string outcome) => outcomes.ContainsKey(outcome);

    private void Digest(string text) => digest.Append(Encoding.UTF8.GetBytes(text));

    /// <summary>What is kept of a point's plan, which can be large.</summary>
    private sealed record Findings(
        DesignPoint Point,
        InputException? Refusal,
        IReadOnlyList<string> Outcomes,
        string[] Warnings,
        int Agents, double Cost)
    {
        public bool CarriesStart { get; init; }

        public UInt128? Neighbours { get; init; }
    }
}
