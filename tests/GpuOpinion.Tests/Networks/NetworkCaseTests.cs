using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

/// <summary>Cases from a separate implementation in double precision, with its standard errors.</summary>
public class NetworkCaseTests : Scratch
{
    private static readonly JsonObject Cases =
        JsonNode.Parse(File.ReadAllText(DataFile("network-cases.json"))).AsObject();

    public static TheoryData<string, Increments> All
    {
        get
        {
            var all = new TheoryData<string, Increments>();
            Array.ForEach(
                [.. Cases.Select(one => one.Key)],
                name => Array.ForEach(Enum.GetValues<Increments>(), law => all.Add(name, law)));
            return all;
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void EveryColumnAndEveryAgentAgrees(string name, Increments increments)
    {
        JsonNode known = Cases[name];
        Array.ForEach([.. known["files"].AsObject()], file => Write(file.Key, (string)file.Value));
        int runs = (int)known["runs"];
        Scenario s = new Scenario().WithFile(
            Write("s.toml", (string)known["scenario"])) with
        { Runs = runs, Increments = increments };
        using var engine = new Engine(new EngineOptions { Backend = Backend.Cpu, Checks = Checks.None });

        RunSummary summary = ResultFolder.Run(engine, s, Out("a") with { DrawsLater = true });

        string[][] table = [.. File.ReadLines(At("a/runs.csv")).Select(line => line.Split(','))];
        foreach ((string column, JsonNode moments) in known["columns"].AsObject())
        {
            double[] own = [.. table[1..].Select(row => double.Parse(row[Array.IndexOf(table[0], column)], null))];
            (double mean, JsonNode distance) = ((double)moments["mean"][0], moments["distance_from_mean"]);
            AssertMean(mean, own, column, (double)moments["mean"][1]);
            AssertMean((double)distance[0], own.Select(value => Math.Abs(value - mean)), column, (double)distance[1]);
        }

        Assert.All(summary.Vote.Nodes.Index(), node =>
        {
            const double printed = 1e-5;
            (double mean, double spread) =
                ((double)known["nodes"]["mean"][node.Index], (double)known["nodes"]["spread"][node.Index]);
            AssertNear(mean, node.Item.Mean, (spread * Math.Sqrt(2.0 / runs)) + printed, "mean");

            // No opinion lies further than 1 + |mean| from the mean, which bounds the fourth moment.
            AssertNear(spread, node.Item.Spread, (1 + Math.Abs(mean)) / Math.Sqrt(2.0 * runs), "spread");
        });
    }
}
