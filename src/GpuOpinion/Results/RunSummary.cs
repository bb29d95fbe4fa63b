using System.Text.Json.Nodes;
using GpuOpinion.Planning;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Pictures;
using GpuOpinion.Results;

namespace GpuOpinion;

/// <summary>A finished result folder, as its summary.json has it.</summary>
public sealed class RunSummary
{
    private readonly Provenance provenance;

    internal RunSummary(Plan plan, Provenance provenance, VoteSummary vote, IEnumerable<string> warnings)
    {
        (Scenario, this.provenance, Vote, Warnings) = (plan.Scenario, provenance, vote, [.. warnings]);
        Notes = [.. CampaignChecks.Notes(plan)];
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

    internal static JsonObject ToJson(VoteSummary vote) => new()
    {
        ["mean"] = vote.Mean,
        ["mean_standard_error"] = Json.Of(vote.MeanStandardError),
        ["spread"] = Json.Of(vote.Spread),
        ["quantiles"] = new JsonObject(
            vote.Quantiles.Select(pair => KeyValuePair.Create(Numbers.Show(pair.Key), Json.Of(pair.Value)))),
        ["yes_chance"] = vote.YesChance,
        ["yes_chance_interval"] = Json.Of(vote.YesChanceInterval),
        ["tie_chance"] = vote.TieChance,
        ["grid_check"] = vote.GridCheck is not { } check ? null : new JsonObject
        {
            ["cells"] = check.Cells,
            ["runs"] = check.Runs,
            ["bias"] = check.Bias,
            ["standard_error"] = check.StandardError,
            ["matters"] = check.Matters,
            ["spread_bias"] = Json.Of(check.SpreadBias),
            ["spread_standard_error"] = Json.Of(check.SpreadStandardError),
            ["spread_matters"] = check.SpreadMatters,
            ["poll_in_doubt"] = check.PollInDoubt,
        },
    };

    internal static GridCheck? ReadGridCheck(JsonObject summary) =>
        summary["vote"]?["grid_check"] is not { } check ? null : new GridCheck
        {
            Cells = check.Get<int>("cells"),
            Runs = check.Get<int>("runs"),
            Bias = check.Get<double>("bias"),
            StandardError = check.Get<double>("standard_error"),
            IsSmall = (bool?)check["matters"] == false,
            SpreadBias = (double?)check["spread_bias"] ?? double.NaN,
            SpreadStandardError = (double?)check["spread_standard_error"] ?? double.NaN,
            PollInDoubt = check.Get<bool>("poll_in_doubt"),
        };

    internal JsonObject ToJson()
    {
        JsonObject json = provenance.ToJson();
        json["runs"] = Vote.Runs;
        json["vote"] = ToJson(Vote);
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
        Series Side(string label, int colour, Func<HistogramBin, bool> holds) =>
            Series.Of(label, [.. Vote.Histogram.Where(holds)], SeriesStyle.Bars, colour, Vote.Runs);
        (double low, double high) = Vote.YesChanceInterval;
        string chance = Vote.ChanceIsInDoubt
            ? Invariant($"grid too coarse: yes wins in {100 * low:F0}% to {100 * high:F0}% of runs")
            : Invariant($"yes wins in {100 * Vote.YesChance:F1}% of {Vote.Runs} runs");
        return new Figure("histogram", 1, [new Panel($"{Describe(Scenario)}: {chance}", Labels.Vote, Labels.Density,
        [
            Side("no wins", Series.Orange, bin => bin.To <= 0),
            Side("", Series.Grey, bin => bin.From < 0 && bin.To > 0),
            Side("yes wins", Series.Blue, bin => bin.From >= 0),
        ])]);
    }
}
