using System.Globalization;
using System.Text.Json.Nodes;
using CsvHelper;
using GpuOpinion.Designs;
using GpuOpinion.Input;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion;

/// <summary>What a finished design holds. Its runs and each point's statistics are in its folder's tables.</summary>
public sealed class DesignSummary
{
    private readonly List<string> warnings = [];
    private readonly Provenance provenance;

    /// <summary>Reads it from sweep.csv, so that it is the same however that came to be.</summary>
    internal DesignSummary(string path, IReadOnlyList<string> keys, int expected, Provenance provenance)
    {
        (Settings, this.provenance) = (keys, provenance);
        using var csv = new CsvParser(new StreamReader(path), CultureInfo.InvariantCulture);
        csv.Read();
        Dictionary<string, int> places = csv.Record!.Index().ToDictionary(at => at.Item, at => at.Index);
        var kinds = new PointWarnings();
        var rows = new List<SweepRow>();
        while (csv.Read())
        {
            Runs += Numbers.Whole<long>(csv[places["runs"]]);
            string warning = csv[places[DesignTables.WarningsHeading]];
            WarnedPoints += warning.Length > 0 ? 1 : 0;
            if (warning.Length > 0 && kinds.IsNew(warning))
            {
                warnings.Add($"point {csv[0]}: {warning}");
            }

            if (Thinning.Keeps(Points++, expected, Curves.MostPoints))
            {
                rows.Add(Row(csv.Record!, keys.Count, places));
            }
        }

        Report = new SweepReport(keys, rows, Points, isShard: provenance.Shard is not null);
    }

    /// <summary>The settings that vary.</summary>
    public IReadOnlyList<string> Settings { get; }

    /// <summary>The rows of sweep.csv.</summary>
    public int Points { get; }

    /// <summary>The rows of runs.csv.</summary>
    public long Runs { get; }

    /// <summary>How many points have a warning in sweep.csv.</summary>
    public int WarnedPoints { get; }

    /// <summary>The first of each kind of those warnings.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The time that the points took, summed over resumptions and shards.</summary>
    public double Seconds => provenance.Seconds;

    /// <summary>
    /// Where the chances cross 50% along each numeric setting. It is empty for a shard, for points that make no
    /// curves, and for more than 65 536 points.
    /// </summary>
    public IReadOnlyList<ChanceCrossing> Crossings => Report.Crossings;

    internal SweepReport Report { get; }

    internal JsonObject ToJson()
    {
        JsonObject json = provenance.ToJson();
        json["axes"] = Json.Of(Settings.Select(key => (JsonNode)key));
        json["point_count"] = Points;
        json["runs"] = Runs;
        json["warned_points"] = WarnedPoints;
        json["warnings"] = Json.Of(warnings.Select(warning => (JsonNode)warning));
        Report.AddTo(json);
        return json;
    }

    /// <summary>Text loses the space that keeps a spreadsheet from taking it for a formula.</summary>
    private static SweepRow Row(string[] cells, int settings, Dictionary<string, int> places)
    {
        double[] values = [.. cells.Select(cell => Numbers.TryReal(cell, out double x) ? x : double.NaN)];
        string label = places.TryGetValue(DesignTables.LabelHeading, out int at) ? cells[at].TrimStart() : "";
        string[] texts = [.. cells[1..(settings + 1)].Select(cell => cell.TrimStart())];
        return new(
            texts,
            name => places.TryGetValue(name, out int place) ? values[place] : double.NaN)
        { Label = label };
    }
}
