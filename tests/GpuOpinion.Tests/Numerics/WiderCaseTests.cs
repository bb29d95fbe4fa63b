using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Tests;

/// <summary>The wider model, against a separate double-precision implementation with another generator.</summary>
public class WiderCaseTests : Scratch
{
    private const int Runs = 4000;

    /// <summary>What the fluctuating model may differ by besides, as a part of a column's spread.</summary>
    private const double ModelError = 0.07;

    private static readonly JsonObject Cases =
        JsonNode.Parse(File.ReadAllText(DataFile("wider-cases.json"))).AsObject();

    /// <summary>The fluctuating model refuses the one for its size, and warns of the other's empty cells.</summary>
    private static readonly string[] TooFewForCells = ["confidence-neighbours", "confidence-clusters"];

    public static IEnumerable<object[]> CaseNames =>
        from pair in Cases
        from model in new[] { Model.Particle, Model.Fluctuating }
        where model == Model.Fluctuating ? !TooFewForCells.Contains(pair.Key) : pair.Key != "campaign-nation"
        select new object[] { pair.Key, model };

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void EnsemblesAgreeWithIt(string name, Model model)
    {
        Scenario scenario = new Scenario().WithFile(Write("s.toml", (string)Cases[name]["scenario"]));
        using Engine engine = Cpu();
        Plan plan = Planner.Checked(scenario with { Model = model, Runs = Runs });
        var rows = new List<double>();
        engine.Simulate(plan, 0, Runs, rows.AddRange, null, new ProgressScope(null, default));
        JsonObject expected = Cases[name]["columns"].AsObject();
        Assert.Equal(expected.Select(pair => pair.Key), plan.Columns.Names);
        foreach ((int index, string column) in plan.Columns.Names.Index())
        {
            double[] values = [.. rows.Where((_, i) => i % plan.Columns.Count == index)];
            double mean = (double)expected[column]["mean"][0];
            double besides = model == Model.Fluctuating ? ModelError * values.StandardDeviation() : 0;
            besides += column == "agreement" ? 0.002 : 0;
            Agree(expected[column]["mean"], values, besides, column);
            Agree(
                expected[column]["distance_from_mean"],
                [.. values.Select(value => Math.Abs(value - mean))],
                besides,
                column + "'s distance from its mean");
        }
    }

    private static void Agree(JsonNode expected, double[] values, double besides, string what)
    {
        double error = Math.Sqrt((values.Variance() / values.Length) + Math.Pow((double)expected[1], 2));
        const double rounding = 1e-7;
        AssertNear((double)expected[0], values.Mean(), error + ((besides + rounding) / Sigmas), what);
    }
}
