using System.Text.Json.Nodes;
using GpuOpinion.Models;
using GpuOpinion.Pictures;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Statistics;

namespace GpuOpinion;

/// <summary>A finished result folder, as its summary.json has it.</summary>
public sealed class RunSummary
{
    private readonly Provenance provenance;

    internal RunSummary(Plan plan, Provenance provenance, VoteSummary vote, Assessment assessment)
    {
        (Scenario, this.provenance, Vote) = (plan.Scenario, provenance, vote);
        Warnings = [.. plan.Warnings, .. assessment.Warnings];
        Notes =
        [
            .. CampaignChecks.Notes(plan),
            .. ForecastChecks.Notes(plan.Scenario),
            .. NetworkChecks.Notes(plan.Scenario),
            .. assessment.Notes,
        ];
    }

    /// <summary>What was run. For a shard, the whole ensemble's scenario.</summary>
    public Scenario Scenario { get; }

    /// <summary>The statistics of the folder's runs.</summary>
    public VoteSummary Vote { get; }

    /// <summary>The back end's name; several joined by " + " if several contributed.</summary>
    public string Backend => provenance.Backend;

    /// <summary>The hardware, in words.</summary>
    public string Device => provenance.Device;

    /// <summary>The time spent simulating, over all resumptions and shards.</summary>
    public double Seconds => provenance.Seconds;

    /// <summary>What the reader of these numbers should know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What is no fault, but bears on the meaning of the chance.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Shard? Shard => provenance.Shard;

    /// <summary>The model and its size, in words.</summary>
    internal static string Describe(Scenario s) => ModelRules.Of(s).Describe(s);

    internal static JsonObject ToJson(VoteSummary vote)
    {
        var json = new JsonObject
        {
            ["mean"] = vote.Mean,
            ["mean_standard_error"] = Json.Of(vote.MeanStandardError),
            ["spread"] = Json.Of(vote.Spread),
            ["quantiles"] = Json.Of(vote.Quantiles),
        };
        AssessmentJson.Add(json, AssessmentJson.Yes, vote.Yes);
        json["tie_chance"] = vote.TieChance;
        json["grid_check"] = vote.GridCheck is { } grid ? GridCheckJson.Write(grid) : null;
        json["step_check"] = vote.StepCheck is { } step ? AssessmentJson.Write(step) : null;
        return json;
    }

    internal JsonObject ToJson()
    {
        JsonObject json = provenance.ToJson();
        json["runs"] = Vote.Runs;
        json["vote"] = ToJson(Vote);
        SocietyReport.AddTo(json, Vote);
        ForecastReport.AddTo(json, Vote.Forecast, withPollsters: true);
        json["warnings"] = Json.Of(Warnings.Select(warning => (JsonNode)warning));
        if (Notes.Count > 0)
        {
            json["notes"] = Json.Of(Notes.Select(note => (JsonNode)note));
        }

        return json;
    }

    internal string HistogramCsv() => CsvText.Of(
        ["from", "to", "count", "density"],
        Vote.Histogram.Select(
            bin => new object[] { bin.From, bin.To, bin.Count, bin.Count / (bin.To - bin.From) / Vote.Runs }));

    internal Figure HistogramFigure()
    {
        string title = $"{Describe(Scenario)}: yes wins in {Vote.Yes.ShareOfRuns}";
        string axis = Labels.Vote + Chance.Tie(Vote.TieChance);
        var panel = new Panel(title, axis, Labels.Density, Series.BySide(Vote.Histogram, Vote.Runs));
        return new Figure("histogram", 1, [panel]);
    }
}
